using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats;

/// <summary>Sizes past which a file is refused. Those on items and sets are in <see cref="Core.Limits"/>.</summary>
internal static class InputLimits
{
    /// <summary>The longest line, CSV row or JSON record, in characters (for JSON, bytes).</summary>
    public const int RowLength = 4_000_000;

    public const int Columns = 20_000;

    /// <summary>How many rows are searched for the header.</summary>
    public const int RowsAboveHeader = 30;

    /// <summary>How many rows are held, at most, while their reading is chosen.</summary>
    public const int RowsAhead = 1_000;

    /// <summary>No more are held once they have this many characters.</summary>
    public const int CharactersAhead = 8_000_000;

    public const int JsonDepth = 64;

    /// <summary>The bytes of a table that is one JSON object, and so is held whole.</summary>
    public const int JsonTableLength = 512 << 20;

    /// <summary>The most keys in the name of a nested column, such as the two of score.home.</summary>
    public const int NestedKeyDepth = 4;

    /// <summary>So many keys of an object within a record get columns. Later ones are passed over.</summary>
    public const int KeysOfNestedObject = 100;

    public const int NestedColumns = 1_000;

    public const int PgnTags = 1_000;

    /// <summary>The most values in one column of a Parquet row group, which is unpacked whole.</summary>
    public const int ParquetGroupValues = 1 << 26;

    /// <summary>The largest count in a cell. Whole numbers up to it are exact as doubles.</summary>
    public const double Count = 1e15;

    private const long AlwaysUnpacked = 512L << 20;
    private const int UnpackedRatio = 200;

    public static void CheckUnpackedSize(long unpacked, long packed)
    {
        if (unpacked > AlwaysUnpacked && unpacked / UnpackedRatio > packed)
            throw new BadInputException(
                $"it unpacks to over {AlwaysUnpacked >> 20} MiB and over {UnpackedRatio} times its size, "
                    + $"which is the limit.",
                "If you trust it, unpack it to CSV first."
            );
    }
}
