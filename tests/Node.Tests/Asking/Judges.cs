using System.Text.Json;
using DistributedSampler.Core.Faults;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Asking;

/// <summary>The commands that start judge.py, and the items that it knows.</summary>
internal static class Judges
{
    /// <summary>The law that the judge follows among its first four items, up to a factor.</summary>
    public static double[] Strengths { get; } = [1, 1.0 / 2, 1.0 / 3, 1.0 / 4];

    public static string Items(TempFolder folder, int count) =>
        folder.Write("items.txt", string.Concat(Enumerable.Range(0, count).Select(item => $"item{item}\n")));

    /// <param name="habit">One of those in the script; any other word makes it behave well.</param>
    /// <param name="record">A file that gets each question.</param>
    public static string With(string habit, string? record = null) =>
        Python("tests/Node.Tests/Asking/judge.py", record is null ? [habit] : [habit, record]);

    public static string Python(string script, params string[] args)
    {
        string[] words = [Needs.Program("python3"), Path.Combine(Needs.RepositoryRoot, script), .. args];
        return string.Join(' ', words.Select(SafeText.ForShell));
    }

    public static JsonElement[] Questions(string record) =>
        File.Exists(record)
            ? [.. File.ReadAllText(record).Split('\n').SkipLast(1).Select(line => JsonElement.Parse(line))]
            : [];
}
