using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Bulk;

/// <summary>A row of a chunk, for the plain reading. Its cells are decoded only if they are looked at.</summary>
internal sealed class ChunkRow : Row
{
    private readonly CsvChunk _chunk;
    private readonly int _firstCell;
    private readonly string?[] _cells;

    public ChunkRow(CsvChunk chunk, int row)
    {
        _chunk = chunk;
        _firstCell = chunk.FirstCellOf(row);
        Width = chunk.FirstCellOf(row + 1) - _firstCell;
        _cells = new string?[Width];
    }

    protected override ReadOnlySpan<char> Cell(int column) => _cells[column] ??= _chunk.TextOf(_firstCell + column);
}
