using System.CommandLine;
using System.CommandLine.Parsing;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Node.Cli.Sampling;

namespace DistributedSampler.Node.Dashboard;

/// <summary>The <c>sample</c> command that gives a report's samples again.</summary>
/// <param name="Line">For a POSIX shell.</param>
/// <param name="PipedFiles">Names in it that stand for pipes. A pipe cannot be read again, and <c>sample</c> would take one as a stream.</param>
internal sealed record RepeatCommand(string Line, string[] PipedFiles)
{
    /// <param name="parsed">The report's command line. Every option that it shares with <c>sample</c> is passed on.</param>
    /// <param name="paths">Its inputs.</param>
    /// <param name="settings">What the defaults came to.</param>
    /// <param name="ownOptions">The options that <c>sample</c> lacks.</param>
    public static RepeatCommand Of(
        ParseResult parsed,
        IReadOnlyList<string> paths,
        RunSettings settings,
        Option[] ownOptions
    )
    {
        var (words, piped) = (new List<string> { "dsampler", "sample" }, new List<string>());
        foreach (var path in paths)
        {
            var isPipe =
                !SimulationSpec.IsSpec(path) && (path == Cli.InputOptions.StandardInput || SampleInput.IsPipe(path));
            if (isPipe)
                piped.Add(piped.Count == 0 ? "piped-input" : $"piped-input-{piped.Count + 1}");
            words.Add(isPipe ? piped[^1] : path);
        }

        words.AddRange(["--method", Words.Of(settings.Method), "--seed", $"{settings.Seed}"]);
        if (settings.Budget is { } budget)
            words.AddRange(["--budget", $"{budget}"]);
        foreach (var given in parsed.CommandResult.Children.OfType<OptionResult>())
        {
            if (
                !given.Implicit
                && !ownOptions.Contains(given.Option)
                && given.Option.Name is not ("--method" or "--seed" or "--budget")
            )
                words.AddRange([given.Option.Name, .. given.Tokens.Select(token => token.Value)]);
        }

        return new RepeatCommand(string.Join(' ', words.Select(Quoted)), [.. piped]);
    }

    private static string Quoted(string word) =>
        word.Length > 0
        && word.All(letter =>
            char.IsAsciiLetterOrDigit(letter) || "_-./:,=+".Contains(letter, StringComparison.Ordinal)
        )
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
