using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.Choosing;

/// <summary>A copy of a row that was read ahead, or the fault that stood in its place.</summary>
internal sealed class HeldRow : Row
{
    private readonly string[] _cells;

    public HeldRow(string[] cells, RowSource source)
    {
        _cells = cells;
        Width = cells.Length;
        Place = source.Place;
        SuggestsDecimalComma = source.SuggestsDecimalComma;
    }

    public string Place { get; }

    public bool SuggestsDecimalComma { get; }

    /// <summary>The keys of a record that names its own columns.</summary>
    public string[]? Keys { get; init; }

    public Exception? Fault { get; init; }

    /// <summary>Roughly the characters that it keeps in memory.</summary>
    public int Size => _cells.Sum(cell => cell.Length + 4);

    protected override ReadOnlySpan<char> Cell(int column) => _cells[column];
}

/// <summary>Says where the reader is, whether at a row that was held or at the source's own.</summary>
internal sealed class RowCursor(RowSource rows)
{
    public HeldRow? Held { get; set; }

    public string Place => Held?.Place ?? rows.Place;

    public bool SuggestsDecimalComma => Held?.SuggestsDecimalComma ?? rows.SuggestsDecimalComma;

    /// <summary>Whether a cell past the header is no sign of a broken row.</summary>
    public bool HasNamedCells => rows.HasNamedCells;

    /// <summary>Whether a row may hold just a note in some other column, as one of a workbook may.</summary>
    public bool MayHaveNotes => rows.HasNamedCells && !rows.NamesItsColumns;
}
