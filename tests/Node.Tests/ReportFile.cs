using System.Net;
using System.Text;
using System.Text.RegularExpressions;

namespace DistributedSampler.Node.Tests;

/// <summary>A report's HTML, read as a program without a browser would.</summary>
internal sealed record ReportFile(string Html)
{
    /// <summary>The files in the page, by name.</summary>
    public Dictionary<string, string> Downloads =>
        Regex
            .Matches(Html, """download="(.*?)" href="data:.*?base64,(.*?)">""")
            .ToDictionary(link => link.Groups[1].Value, link => Decode(link.Groups[2].Value));

    public string Command => TextOf(Regex.Match(Html, "<pre>.*?</pre>", RegexOptions.Singleline).Value);

    /// <summary>Runs the command with these arguments.</summary>
    public static ReportFile Of(string line, params string[] more) =>
        new(Dsampler.RunLine($"report --out - {line}".TrimEnd(), more).Expect(0).Stdout);

    /// <summary>Gives a report's command to a shell, as a reader would, and returns the samples as CSV.</summary>
    public static string Repeat(string line, string? folder = null)
    {
        var start = Dsampler.StartInfo("-c", line + " --output csv");
        start.FileName = "sh";
        start.WorkingDirectory = folder ?? start.WorkingDirectory;
        start.Environment["PATH"] = AppContext.BaseDirectory + Path.PathSeparator + start.Environment["PATH"];
        return Dsampler.Run(start).Expect(0).Stdout;
    }

    public string Section(string id) =>
        TextOf(Regex.Match(Html, $"<section id=\"{id}\".*?</section>", RegexOptions.Singleline).Value);

    private static string Decode(string base64) => Encoding.UTF8.GetString(Convert.FromBase64String(base64));

    private static string TextOf(string markup) => WebUtility.HtmlDecode(Regex.Replace(markup, "<[^>]*>", ""));
}
