namespace DistributedSampler.Core.Methods.Asking;

/// <summary>One tick of a pair's clock, and what is known of its question. Items are indexes in the epoch.</summary>
internal struct Tick(double time, int first, int second)
{
    public const int None = -1;

    public readonly double Time = time;
    public readonly int First = first;
    public readonly int Second = second;

    /// <summary>
    /// The next tick of each of the two items, or <see cref="None"/> while it has not been generated.
    /// </summary>
    public int NextOfFirst = None;
    public int NextOfSecond = None;

    /// <summary>A bit for each order in which the pair has been put: 1 for this one, and 2 for the reverse.</summary>
    public byte PutOrders;
    public byte AnsweredOrders;

    public byte TieAnswers;

    /// <summary>The answers so far, in this order's terms. A disagreement makes it a tie.</summary>
    public Verdict Verdict;

    /// <summary>An attempt has reached it, and has had its answer.</summary>
    public bool IsRead;

    /// <summary>The learner is to see the opposite result: see <see cref="RunningEpoch"/>.</summary>
    public bool IsReversed;

    public readonly int Other(int item) => item == First ? Second : First;

    public readonly bool IsLostBy(int item) => Verdict == (item == First ? Verdict.Second : Verdict.First);
}
