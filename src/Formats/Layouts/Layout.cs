using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts;

/// <summary>One way in which rows hold comparisons.</summary>
/// <param name="table">The header and the means to read cells.</param>
/// <param name="description">What the user is told was understood.</param>
/// <param name="needed">The columns that every row must reach.</param>
internal abstract class Layout(Table table, string description, params int[] needed)
{
    public Table Table { get; } = table;

    public string Description { get; } = description + table.DescribeMultiplier();

    public int LeastWidth { get; } = needed.Max() + 1;

    /// <summary>Equal for layouts that read the same columns in the same way.</summary>
    public virtual string Identity => Description;

    protected ReadContext Context { get; } = table.Context;

    /// <summary>Passes the row's comparisons on. A row that throws has passed on none.</summary>
    public abstract void Read(Row row);

    /// <summary>Called before the reader waits for input.</summary>
    public virtual void Pause() { }

    /// <summary>Called after the last row.</summary>
    public virtual void Finish() => Pause();
}
