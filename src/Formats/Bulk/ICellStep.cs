namespace DistributedSampler.Formats.Bulk;

/// <summary>
/// A stage's step for rows that are read in bulk. It is for columns with too many values to be part of a row's key.
/// </summary>
internal interface ICellStep
{
    int[] Columns { get; }

    /// <summary>Does all that the stage's plain step would. False if the row needs that step.</summary>
    bool TryRead(CsvChunk chunk, int firstCell, PlainNumbers numbers);
}
