namespace DistributedSampler.Formats.Layouts.WinTables;

/// <summary>Where a win table keeps its items.</summary>
/// <param name="Items">A column of counts for each item, from left to right.</param>
/// <param name="Names">Their names.</param>
internal sealed record WinTableShape(int[] Items, string[] Names)
{
    /// <summary>The column that says whose row each is; null if the rows follow the order of the columns.</summary>
    public int? Labels { get; init; }

    /// <summary>The index among <see cref="Items"/> of the item that a row's label names.</summary>
    public Func<string, int?> IndexOf { get; init; } = _ => null;

    /// <summary>Whether a row with this label, and of no item, holds totals.</summary>
    public Predicate<string> IsMargin { get; init; } = _ => false;

    /// <summary>A column that gives better names than the labels do.</summary>
    public int? NameColumn { get; init; }

    /// <summary>Whether a cell counts the wins of its column's item over its row's.</summary>
    public bool RowsAreLosers { get; init; }
}
