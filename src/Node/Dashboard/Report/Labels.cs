using DistributedSampler.Formats.Writers;

namespace DistributedSampler.Node.Dashboard.Report;

/// <summary>Names as the report shows them: long ones lose their middle, and no two come to look alike.</summary>
internal sealed class Labels(IReadOnlyList<string> names)
{
    /// <summary>The width of a name in a chart.</summary>
    public const int Narrow = 24;

    private const int Wide = 56;
    private const int MostListed = 5;

    private readonly Dictionary<int, Dictionary<string, string>> _byWidth = [];

    public string Short(string name, int width)
    {
        if (!_byWidth.TryGetValue(width, out var shortened))
            _byWidth[width] = shortened = ShortNames.Fit(names, width);
        return shortened.GetValueOrDefault(name) ?? ShortNames.Fit([name], width).GetValueOrDefault(name, name);
    }

    /// <summary>It is isolated, so that a right-to-left name cannot reorder the text around it.</summary>
    public Html Of(string name, int width = Wide)
    {
        var shown = Short(name, width);
        return $"<bdi class=\"name\"{Html.If(shown != name, $" title=\"{name}\"")}>{shown}</bdi>";
    }

    /// <summary>"a, b and 3 more".</summary>
    public Html Of(IReadOnlyList<string> items)
    {
        List<Html> parts = [.. items.Take(MostListed).Select(item => Of(item))];
        if (items.Count > MostListed)
            parts.Add($"{Figures.Whole(items.Count - MostListed)} more");

        Html Joined(Html part, int index) => $"{(index == 0 ? "" : index == parts.Count - 1 ? " and " : ", ")}{part}";
        return Html.Join(parts.Select(Joined));
    }
}
