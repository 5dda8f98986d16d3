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
    private static readonly string[] SharedStyles = ["base", "layout", "controls", "charts"];

    private readonly HashSet<string> _added = [];
    private readonly StringBuilder _script = new("const modules = {};\n");

    public Bundle(string entry) => Add(entry);

    public string Script => _script.ToString();

    /// <summary>The shared style sheets, and then those that lie beside the modules.</summary>
    public string Style
    {
        get
        {
            var folders = _added.Select(FolderOf).ToHashSet();
            var own = Program
                .GetManifestResourceNames()
                .Select(resource => resource.Replace('\\', '/')["Assets/".Length..])
                .Where(path => path.EndsWith(".css", StringComparison.Ordinal) && folders.Contains(FolderOf(path)))
                .Order(StringComparer.Ordinal);
            return string.Concat(SharedStyles.Select(name => $"styles/{name}.css").Concat(own).Select(Asset));
        }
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

    private static string FolderOf(string path) => path[..(path.IndexOf('/', StringComparison.Ordinal) + 1)];

    private void Add(string path)
    {
        if (!_added.Add(path))
            return;

        var source = Import()
            .Replace(Asset(path), import =>
            {
                var needed = (import.Groups["up"].Success ? "" : FolderOf(path)) + import.Groups["file"].Value;
                var names = import.Groups["names"].Value.Replace(" as ", ": ", StringComparison.Ordinal);
                Add(needed);
                return $"const {names} = modules[\"{needed}\"];";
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
