using System.Runtime.CompilerServices;
using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Methods.Coupling;

/// <summary>Every random choice of the coupling kernel. Tests supply their own to walk all outcomes.</summary>
internal interface ICoins
{
    /// <summary>
    /// True with probability min(1, numerator / denominator), for one loser (counted from 0) of the comparison at a
    /// position.
    /// </summary>
    bool Step(long position, int loser, double numerator, double denominator);

    bool Accept(long attempt, int item, double probability);
}

/// <summary>Coins keyed by position and attempt, so that where the blocks are cut changes no sample.</summary>
internal readonly struct SeededCoins(long seed, int epoch) : ICoins
{
    private readonly SplitMix _steps = SplitMix.For(seed, Purpose.Step);
    private readonly SplitMix _acceptances = SplitMix.For(seed, Purpose.Acceptance, epoch);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Step(long position, int loser, double numerator, double denominator)
    {
        var word = loser == 0 ? _steps[(ulong)position] : _steps.Branch((ulong)position)[(ulong)loser];
        return SplitMix.ToUnit(word) * denominator < numerator;
    }

    /// <summary>The uniform numbers behind the first loser's <see cref="Step"/> at consecutive positions.</summary>
    public double[] StepUnits(long position, double[] units)
    {
        _steps.Skip((ulong)position).FillUnits(units);
        return units;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Accept(long attempt, int item, double probability) =>
        SplitMix.ToUnit(_acceptances.Branch((ulong)attempt)[(ulong)item]) < probability;
}
