namespace DistributedSampler.Formats.Containers;

/// <summary>A format's rows, one at a time. The source is itself the current row.</summary>
internal abstract class RowSource : Row, IDisposable
{
    /// <summary>The format as the user is told it, such as "CSV".</summary>
    public abstract string Format { get; }

    /// <summary>Where the current row is, such as "line 7".</summary>
    public abstract string Place { get; }

    /// <summary>Whether commas may well be decimal marks here, which makes 1.234 ambiguous.</summary>
    public virtual bool SuggestsDecimalComma => false;

    /// <summary>Whether cells cannot slip into another column, so that one past the header is no fault.</summary>
    public virtual bool HasNamedCells => false;

    /// <summary>
    /// Whether the format itself names the columns, so that the first header candidate is the header.
    /// </summary>
    public virtual bool NamesItsColumns => HasNamedCells;

    /// <summary>Set when the current row names other columns than the one before, as a JSON record can.</summary>
    public string[]? NewHeader { get; protected set; }

    /// <summary>
    /// Readings of the first rows, any of which may be the header. Once the caller stops asking, <see cref="Read"/>
    /// goes on below the last one.
    /// </summary>
    public abstract IEnumerable<string[]> HeaderCandidates();

    public abstract bool Read();

    /// <summary>
    /// Views of the next rows, which stay unread, for a format whose cells are unpacked only when looked at. They last
    /// until those rows have been read. Null where rows must be copied instead.
    /// </summary>
    public virtual IReadOnlyList<Row>? PeekRows(int most) => null;

    /// <summary>Whether a column is so costly to unpack that it should be looked at only if it is used.</summary>
    public virtual bool IsBulky(int column) => false;

    public abstract void Dispose();
}
