namespace DistributedSampler.Core.Runs;

internal enum InputKind
{
    /// <summary>Finite, and whole before the first comparison is used.</summary>
    Table = 0,

    Simulator = 1,

    /// <summary>Grows as comparisons arrive, and may bring new items.</summary>
    Feed = 2,

    /// <summary>Answers to the run's own questions.</summary>
    Judge = 3,
}

/// <summary>How much input a run has so far.</summary>
/// <param name="Available">Comparisons that can be read.</param>
/// <param name="Skipped">Ties and excluded rows, which have no position.</param>
/// <param name="ItemCount">Items that have an id.</param>
/// <param name="Closed">No more will come.</param>
internal sealed record RunInput(long Available, long Skipped, int ItemCount, bool Closed)
{
    public static RunInput Endless(int itemCount) => new(long.MaxValue, 0, itemCount, Closed: false);
}

/// <summary>Which items a run samples from.</summary>
/// <param name="Required">Items that every epoch must hold, ascending.</param>
/// <param name="AdmitFrom">Items from this id on join by themselves, once comparisons link them to the rest.</param>
internal sealed record ItemChoice(int[] Required, int AdmitFrom)
{
    public const int Nobody = int.MaxValue;

    public static ItemChoice Open { get; } = new([], 0);

    public static ItemChoice All(int itemCount) => new([.. Enumerable.Range(0, itemCount)], Nobody);

    public bool Allows(int item) => item >= AdmitFrom || Requires(item);

    public bool Requires(int item) => Array.BinarySearch(Required, item) >= 0;
}
