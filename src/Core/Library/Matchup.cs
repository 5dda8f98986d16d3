namespace DistributedSampler.Core;

/// <summary>A question for a <see cref="Judge"/>: which of two items is better?</summary>
public sealed class Matchup
{
    internal Matchup(long id, string first, string second)
    {
        Id = id;
        First = first;
        Second = second;
    }

    /// <summary>
    /// The same items, seed and earlier answers give the same question this id again. So a callback that stores its
    /// answers by id can resume a draw without paying for any twice.
    /// </summary>
    public long Id { get; }

    /// <summary>The item to show first. The order is random.</summary>
    public string First { get; }

    /// <summary>The item to show second.</summary>
    public string Second { get; }
}
