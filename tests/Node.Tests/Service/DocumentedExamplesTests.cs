using System.Text.RegularExpressions;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Service;

/// <summary>Runs the code blocks of the docs as they are written, against the built program.</summary>
[Collection(nameof(OneNode))]
public sealed class DocumentedExamplesTests(OneNode shared)
{
    [SkippableTheory]
    [InlineData("README.md", "sh", "item0")]
    [InlineData("docs/sample.md", "sh", "\"status\": \"completed\"")]
    [InlineData("docs/ask.md", "sh", "\"method\": \"ask\"")]
    [InlineData("docs/inputs.md", "sh", "item19")]
    [InlineData("docs/fit.md", "sh", "item,opponent,probability")]
    [InlineData("docs/plan.md", "sh", "\"best_method\"")]
    [InlineData("docs/feeds.md", "sh", "event: end")]
    [InlineData("docs/feeds.md", "python", "[('tea', 0.")]
    public void The_examples_work(string page, string language, string expected)
    {
        Needs.Program("curl");
        var text = File.ReadAllText(Path.Combine(Needs.RepositoryRoot, page));

        // Blocks that call dotnet build the project anew, so .ci/check-packages runs those.
        var blocks = Regex
            .Matches(text, $"^```{language}\n(.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline)
            .Select(block => block.Groups[1].Value)
            .Where(block => !block.Contains("dotnet ", StringComparison.Ordinal));
        using var folder = new TempFolder();
        Directory.CreateSymbolicLink(folder["examples"], Path.Combine(Needs.RepositoryRoot, "examples"));
        var (interpreter, flags) = language == "sh" ? ("bash", "-ec") : ("python3", "-c");
        var start = Dsampler.StartInfo(flags, string.Concat(blocks));
        start.FileName = Needs.Program(interpreter);
        start.WorkingDirectory = folder.Path;
        start.Environment["PATH"] = AppContext.BaseDirectory + Path.PathSeparator + start.Environment["PATH"];
        start.Environment["DSAMPLER_SERVER"] = shared.Node.Url;
        start.Environment["no_proxy"] = "127.0.0.1";

        var run = Dsampler.Run(start).Expect(0);

        Assert.Contains(expected, run.Stdout, StringComparison.Ordinal);
        Assert.DoesNotContain("error", run.Stderr, StringComparison.OrdinalIgnoreCase);
    }
}
