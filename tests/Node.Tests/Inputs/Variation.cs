using System.Text;

namespace DistributedSampler.Node.Tests.Inputs;

/// <summary>
/// A small input and what must come of it, from a file in Variations/. A line "== name" starts one, and lines that
/// start with "> " say what is expected, with comparisons written as <see cref="Formats.Tests.Reading"/> does:
/// <list type="table">
/// <item>flags FLAGS: read it with these.</item>
/// <item>reads COMPARISONS, or refused TEXT: the result.</item>
/// <item>warns TEXT: a warning holds this. Without such a line there must be no warning.</item>
/// <item>says TEXT: anything that the user is told holds this.</item>
/// <item>remedy FLAGS -> COMPARISONS: one for each remedy that is offered, and what following it gives.</item>
/// <item>pipe: it arrives a line at a time.</item>
/// </list>
/// </summary>
internal sealed record Variation(string Name, string Text, ILookup<string, string> Expected)
{
    public static Dictionary<string, Variation> All { get; } =
        Directory
            .GetFiles(Path.Combine(AppContext.BaseDirectory, "Inputs", "Variations"))
            .SelectMany(path => File.ReadAllText(path).Split("\n== ").Skip(1).Select(text => Parse(path, text)))
            .ToDictionary(variation => variation.Name);

    public string Flags => Expected["flags"].SingleOrDefault() ?? "";

    public Stream Open() =>
        Expected.Contains("pipe")
            ? Formats.Tests.Trickle.Of(Text.Split('\n').Select(line => line + "\n"))
            : new MemoryStream(Encoding.UTF8.GetBytes(Text));

    private static Variation Parse(string path, string text)
    {
        var lines = text.TrimEnd('\n').Split('\n');
        var parts = lines[1..].ToLookup(line => line.StartsWith("> ", StringComparison.Ordinal));
        var expected = parts[true]
            .Select(line => line[2..].Split(' ', 2))
            .ToLookup(words => words[0], words => words[^1]);
        return new Variation(
            $"{Path.GetFileNameWithoutExtension(path)}: {lines[0]}",
            string.Join('\n', parts[false]),
            expected
        );
    }
}
