using System.Runtime.CompilerServices;
using DistributedSampler.Core.Data;

namespace DistributedSampler.Formats.Bulk;

/// <summary>Reads <see cref="RowValues.Voter"/> in bulk.</summary>
internal sealed class VoterCells(int column, RowValues values) : ICellStep
{
    private const int MostRemembered = 1 << 18;

    /// <summary>For each spelling, its voter's id plus one: -1 stands both for no voter and for no entry.</summary>
    private readonly ByteTable _voters = new();

    public int[] Columns => [column];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRead(CsvChunk chunk, int firstCell, PlainNumbers numbers)
    {
        var known = _voters.Find(chunk.Cell(firstCell + column));
        values.Voter = known == ByteTable.Missing ? Learn(chunk, firstCell + column) : known - 1;
        return true;
    }

    private int Learn(CsvChunk chunk, int cell)
    {
        var voter = values.Voters.OfCell(chunk.TextOf(cell));
        if (_voters.Count < MostRemembered)
            _voters.Add(chunk.Cell(cell), voter + 1);
        return voter;
    }
}
