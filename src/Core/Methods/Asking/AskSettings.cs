using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Methods.Asking;

/// <summary>
/// Everything besides the answers that decides an asking run's samples. A transcript holds all of it.
/// </summary>
internal sealed record AskSettings(int ItemCount, long Seed)
{
    public const int LatestVersion = 1;

    /// <summary>
    /// Names the rules by which questions and samples follow from answers, the tuning included. Any change to them
    /// needs a new number, and the old rules stay for the runs and transcripts that name them.
    /// </summary>
    public int Version { get; init; } = LatestVersion;

    /// <summary>
    /// Samples wanted; null to go on until the budget, or with <see cref="Distinct"/> the items, run out.
    /// </summary>
    public long? Count { get; init; } = 1;

    /// <summary>An item that is drawn takes no part in later draws.</summary>
    public bool Distinct { get; init; }

    /// <summary>Each pair is put both ways round, and a disagreement is a tie.</summary>
    public bool BothOrders { get; init; }

    /// <summary>The most questions to put. One that is put again counts once.</summary>
    public long? Budget { get; init; }

    /// <summary>
    /// The part of the budget that is kept for questions asked ahead in vain. How many those are depends on the sample,
    /// so they must not decide whether it is released. With none, a run with a budget asks one pair at a time.
    /// </summary>
    public long Spare { get; init; }

    public int QuestionsPerPair => BothOrders ? 2 : 1;

    public long SamplesWanted => Count ?? (Distinct ? ItemCount : long.MaxValue);

    /// <summary>
    /// A <see cref="Spare"/> that keeps so many judges busy, and takes an eighth of the budget at most.
    /// </summary>
    public static long SpareFor(long? budget, int parallel) =>
        budget is > 0 and { } questions && parallel > 1
            ? Math.Min(questions / 8, (4L * parallel) + (questions / 100))
            : 0;

    /// <summary>The first reason why no run can have these settings, or null.</summary>
    public Fault? FindProblem()
    {
        if (Version is < 1 or > LatestVersion)
        {
            return new Fault(
                $"The draw follows version {Version} of the rules for asking, which this release does not know.",
                "Use the release that made it, or a later one."
            );
        }

        if (ItemCount is < 2 or > Limits.AskItems)
            return new Fault($"Asking takes from 2 to {Limits.AskItems:N0} items, not {ItemCount:N0}.");
        if (Count < 1)
            return Fault.Usage($"{RunSetting.Count} must be at least 1, not {Count}.");
        if (Budget < 1)
            return Fault.Usage($"{RunSetting.Budget} must be at least 1, not {Budget}.");
        if (Spare < 0 || Spare >= Budget)
            return new Fault($"The questions kept for asking ahead must be a part of the budget, not {Spare}.");
        if (Distinct && Count > ItemCount)
        {
            return Fault.Usage(
                $"{Count:N0} different items cannot be drawn from {ItemCount:N0}.",
                $"Use {RunSetting.Count.To($"{ItemCount}")} to rank them all.",
                $"Leave out {AskSetting.Distinct} to let an item be drawn again."
            );
        }

        return null;
    }
}
