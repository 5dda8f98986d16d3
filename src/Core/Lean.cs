namespace DistributedSampler.Core;

/// <summary>
/// How often a judge prefers the item shown first. The order is random, so a fair judge's share is ½.
/// </summary>
public sealed class Lean
{
    private const double Z95 = 1.959963984540054;
    private const double Z9999 = 3.89;

    /// <summary>Wilson's score interval, which holds up for few answers and for shares near 0 or 1.</summary>
    internal Lean(long firstWins, long secondWins)
    {
        double decided = firstWins + secondWins;
        Share = firstWins / decided;
        IsClear = Math.Abs(firstWins - secondWins) > Z9999 * Math.Sqrt(decided);

        var centre = (firstWins + (Z95 * Z95 / 2)) / (decided + (Z95 * Z95));
        var margin = Z95 * Math.Sqrt((Share * secondWins) + (Z95 * Z95 / 4)) / (decided + (Z95 * Z95));
        Low = Math.Clamp(centre - margin, 0, Share);
        High = Math.Clamp(centre + margin, Share, 1);
    }

    /// <summary>Of the answers that named a winner, the share that named the first item.</summary>
    public double Share { get; }

    /// <summary>The lower end of the share's 95% interval.</summary>
    public double Low { get; }

    /// <summary>The upper end of the share's 95% interval.</summary>
    public double High { get; }

    /// <summary>A judge with no lean shows one this large once in 10,000 runs, and so seldom earns a caveat.</summary>
    internal bool IsClear { get; }
}
