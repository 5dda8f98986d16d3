using System.ComponentModel;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Previews;

/// <summary>The first rows of an input, and how a reader takes them.</summary>
/// <param name="Columns">None for a format without columns, or if no header was found.</param>
/// <param name="Rows">The first rows of data.</param>
/// <param name="Comparisons">The first comparisons in words, where they do not each come from one row.</param>
/// <param name="Settings">Those that choose this very reading. None if there is no reading, or none choose it.</param>
internal sealed record Preview(PreviewColumn[] Columns, PreviewRow[] Rows, string[] Comparisons, Setting[] Settings);

internal enum ColumnRole
{
    Unused,
    Item,
    Result,
    Count,
    Other,
}

internal sealed record PreviewColumn
{
    public required string Name { get; init; }

    [Description("How to give it to a parameter: its name where that is safe, or else its position.")]
    public required string Key { get; init; }

    public required ColumnRole Role { get; init; }

    public required bool IsNumeric { get; init; }

    [Description("Its different cells in the first 1,000 rows; null if there are over 30, or long ones.")]
    public required string[]? Values { get; init; }
}

internal sealed record PreviewRow(string[] Cells)
{
    [Description("Its first comparisons in words: none if it was left out, and null if they are not known.")]
    public List<string>? ReadAs { get; set; }
}
