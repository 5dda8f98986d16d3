using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts;

/// <summary>One way in which rows hold comparisons. Making one changes nothing, so that it can be tried out.</summary>
internal abstract class Layout(Table table)
{
    public Table Table { get; } = table;

    /// <summary>What the user is told was understood.</summary>
    public abstract string Description { get; }

    /// <summary>The columns that it reads.</summary>
    public abstract int[] Columns { get; }

    /// <summary>Those of them that hold items' names.</summary>
    public abstract int[] ItemColumns { get; }

    /// <summary>Those of them that tell who won.</summary>
    public virtual int[] DecidingColumns => Columns;

    /// <summary>The settings that choose this very reading, if any do.</summary>
    public virtual Setting[] Settings => [];

    /// <summary>How many cells every row must have.</summary>
    public virtual int LeastWidth => Columns.Max() + 1;

    /// <summary>
    /// Whether a column such as n may say how often a row happened, and is no total of the row's own.
    /// </summary>
    public virtual bool MayBeCounted => true;

    /// <summary>The column of counts or weights, if any.</summary>
    public Multiplier? Multiplier { get; set; }

    /// <summary>Equal for layouts that read the same columns in the same way.</summary>
    public string Identity => $"{Description} {string.Join(',', Columns)} {Multiplier?.Column}";

    protected ReadContext Context { get; } = table.Context;

    protected Header Header => Table.Header;

    /// <summary>The remedy that offers this reading, if any settings choose it.</summary>
    public Phrase[] Offer() =>
        Settings.Length == 0 ? [] : [$"For {Description}, use {ReadSetting.Together(Settings)}."];

    /// <summary>Tells the user of the conventions that it follows, once it is chosen.</summary>
    public virtual void Start() { }

    /// <summary>Passes the row's comparisons on. A row that throws has passed on none.</summary>
    public abstract void Read(Row row);

    /// <summary>Called before the reader waits for more of a live input.</summary>
    public virtual void Pause() { }

    /// <summary>Called after the last row.</summary>
    public virtual void Finish() => Pause();

    /// <summary>Called in place of <see cref="Finish"/> when a trial ends before the input does.</summary>
    public virtual void BreakOff() => Pause();

    /// <summary>How many comparisons the row stands for.</summary>
    protected double Multiple(Row row) => Multiplier is null ? 1 : Multiplier.Read(row);
}
