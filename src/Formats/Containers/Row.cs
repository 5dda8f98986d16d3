namespace DistributedSampler.Formats.Containers;

/// <summary>A row of text cells, whatever the format it came from.</summary>
internal abstract class Row
{
    /// <summary>Goes before each member of a list in a cell, in formats that have real lists.</summary>
    public const char ListMark = '\u001F';

    public int Width { get; protected set; }

    /// <summary>A trimmed cell, or nothing past the row's end. It lasts until the next row is read.</summary>
    public ReadOnlySpan<char> this[int column] => column < Width ? Cell(column).Trim() : default;

    public bool IsBlankFrom(int column)
    {
        while (column < Width && this[column].IsEmpty)
            column++;
        return column >= Width;
    }

    public string[] ToArray()
    {
        var cells = new string[Width];
        for (var i = 0; i < cells.Length; i++)
            cells[i] = this[i].ToString();
        return cells;
    }

    protected abstract ReadOnlySpan<char> Cell(int column);
}

internal sealed class TextRow : Row
{
    private readonly string[] _cells;

    public TextRow(string[] cells)
    {
        _cells = cells;
        Width = cells.Length;
    }

    protected override ReadOnlySpan<char> Cell(int column) => _cells[column];
}
