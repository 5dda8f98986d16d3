using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Runs;

/// <summary>One sequence of coupling attempts, suspended between two blocks.</summary>
/// <param name="Attempt">The number, in its epoch, of the attempt that is running or begins next.</param>
/// <param name="Labels">The running attempt's labels; empty when it has not begun.</param>
/// <param name="Age">Comparisons that the running attempt has used.</param>
/// <param name="Last">The epoch ends with this attempt, because the item set is to change.</param>
internal sealed record Lane(long Attempt, int[] Labels, long Age, bool Last)
{
    public static Lane Before(long attempt) => new(attempt, [], 0, Last: false);
}

/// <summary>A range of the input, set aside for one lane.</summary>
/// <param name="Number">Results are committed in this order.</param>
/// <param name="Start">The position of its first comparison.</param>
/// <param name="Length">Comparisons in it.</param>
/// <param name="Lane">The lane it feeds; 0 outside coupling.</param>
/// <param name="MaxSamples">No more than this many can still be wanted.</param>
/// <param name="ItemCount">No id in it reaches this.</param>
/// <param name="Learn">Whether its wins are counted for the learner.</param>
/// <param name="EndsEpoch">The running attempt is the epoch's last.</param>
internal sealed record Cut(
    long Number,
    long Start,
    int Length,
    int Lane,
    long MaxSamples,
    int ItemCount,
    bool Learn,
    bool EndsEpoch
)
{
    /// <summary>Comparisons left over at the block's end cannot go back to the input, and are to be learned from.</summary>
    public bool CountsWhole { get; init; }
}

/// <summary>With the source, all that a block's result depends on. Any worker can do it, or do it again.</summary>
internal sealed record BlockTask(RunSettings Settings, Epoch Epoch, Cut Cut, Lane? Lane);

/// <param name="Number">The block's number.</param>
/// <param name="Used">Comparisons used, from the block's start. The rest were not looked at.</param>
/// <param name="LearningOnly">Those of them that fed no attempt.</param>
/// <param name="Outcomes">For each attempt that ended, the id of its sample or a negative number.</param>
/// <param name="Lane">The lane afterwards, for coupling.</param>
/// <param name="Counts">The wins among the used comparisons.</param>
internal sealed record BlockResult(
    long Number,
    int Used,
    int LearningOnly,
    int[] Outcomes,
    Lane? Lane,
    WinCounts Counts
);
