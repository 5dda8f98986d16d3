using System.Reflection;
using System.Text;
using System.Text.RegularExpressions;

namespace DistributedSampler.Node.Dashboard;

/// <summary>
/// Joins the embedded ES modules into one script, so that a page is one file and the build needs no JavaScript tools.
/// A module may use only one-line named imports, and export only constants, functions and classes.
/// </summary>
internal sealed partial class Bundle
{
    private static readonly Assembly Program = typeof(Bundle).Assembly;

    private readonly HashSet<string> _added = [];
    private readonly StringBuilder _script = new("const modules = {};\n");

    private Bundle() { }

    public static string Script(string entry)
    {
        var bundle = new Bundle();
        bundle.Add(entry);
        return bundle._script.ToString();
    }

    /// <summary>Browsers read every line ending as \n before they check a hash.</summary>
    public static string Asset(string path)
    {
        var name = Program
            .GetManifestResourceNames()
            .Single(resource => resource.Replace('\\', '/') == "Assets/" + path);
        using var reader = new StreamReader(Program.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    [GeneratedRegex("""^import (?<names>\{.*\}) from "(?:\./|(?<up>\.\./))(?<file>.*)";$""", RegexOptions.Multiline)]
    private static partial Regex Import();

    [GeneratedRegex(@"^export (?=(?:const|class|function|async function) (?<name>\w+))", RegexOptions.Multiline)]
    private static partial Regex Export();

    private void Add(string path)
    {
        if (!_added.Add(path))
            return;

        var source = Import()
            .Replace(Asset(path), import =>
            {
                var needed =
                    (import.Groups["up"].Success ? "" : path[..(path.IndexOf('/', StringComparison.Ordinal) + 1)])
                    + import.Groups["file"].Value;
                Add(needed);
                return $"const {import.Groups["names"].Value} = modules[\"{needed}\"];";
            });
        var exports = string.Join(", ", Export().Matches(source).Select(export => export.Groups["name"].Value));
        _script
            .Append("\nmodules[\"")
            .Append(path)
            .Append("\"] = (() => {\n")
            .Append(Export().Replace(source, ""))
            .Append("return { ")
            .Append(exports)
            .Append(" };\n})();\n");
    }
}
