namespace DistributedSampler.Core.Diagnostics;

/// <summary>The record of two items against each other, beside what the fit expects.</summary>
/// <param name="First">One item.</param>
/// <param name="Second">The other.</param>
/// <param name="Wins">The first's wins.</param>
/// <param name="Losses">The second's wins.</param>
/// <param name="Chance">The fit's probability that the first wins.</param>
internal readonly record struct Matchup(int First, int Second, double Wins, double Losses, double Chance)
{
    public double Games => Wins + Losses;

    public double Variance => Games * Chance * (1 - Chance);

    /// <summary>The first's wins beyond those expected.</summary>
    public double Surplus => Wins - (Games * Chance);

    public double Deviance => Math.Max(0, 2 * (Term(Wins, Games * Chance) + Term(Losses, Games * (1 - Chance))));

    /// <summary>By how many standard deviations the first leads on an even split.</summary>
    public double Lead => (Wins - Losses) / Math.Sqrt(Games);

    public Matchup Reversed => new(Second, First, Losses, Wins, 1 - Chance);

    private static double Term(double seen, double expected) => seen > 0 ? seen * Math.Log(seen / expected) : 0;
}
