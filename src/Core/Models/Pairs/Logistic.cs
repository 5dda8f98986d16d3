using System.Runtime.CompilerServices;

namespace DistributedSampler.Core.Models.Pairs;

/// <summary>The Bradley-Terry model. It gives a tie no chance, and counts one as half a win and half a loss.</summary>
internal sealed class Logistic : IPairModel
{
    public bool HasTieTerm => false;

    public static double Of(double gap) => 1 / (1 + Math.Exp(-gap));

    /// <summary>
    /// <see cref="Of"/> the gap and of its negative, from one exponential and each to all its digits.
    /// </summary>
    public static (double For, double Against) BothOf(double gap)
    {
        var odds = Math.Exp(-Math.Abs(gap));
        var larger = 1 / (1 + odds);
        var smaller = odds * larger;
        return gap >= 0 ? (larger, smaller) : (smaller, larger);
    }

    public double TieTermFor(double tieChance) => 0;

    public IPairModel At(double tieTerm) => this;

    public Chances ChancesAt(double gap) => new(Of(gap), 0, Of(-gap));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Derivatives OfWin(double gap)
    {
        var (win, loss) = BothOf(gap);
        return new Derivatives(GapSlope: loss, GapCurvature: win * loss);
    }

    public Derivatives OfTie(double gap)
    {
        var (win, loss) = BothOf(gap);
        return new Derivatives(GapSlope: (loss - win) / 2, GapCurvature: win * loss);
    }
}
