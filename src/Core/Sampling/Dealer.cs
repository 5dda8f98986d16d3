using System.Runtime.CompilerServices;
using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Sampling;

/// <summary>Every random choice of the forest kernel. Tests supply their own to walk all outcomes.</summary>
internal interface IDealer
{
    /// <summary>True with probability min(1, numerator / denominator).</summary>
    bool Chance(double numerator, double denominator);

    /// <summary>Uniform on 0 to <paramref name="bound"/> − 1.</summary>
    int Below(int bound);

    /// <summary>An index with probability proportional to its step in a running total.</summary>
    int Pick(ReadOnlySpan<double> cumulative);
}

internal struct SeededDealer(long seed, long blockStart) : IDealer
{
    private Xoshiro _random = Xoshiro.For(seed, Purpose.Forest, blockStart);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Chance(double numerator, double denominator) => _random.NextUnit() * denominator < numerator;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Below(int bound) => _random.Below(bound);

    public int Pick(ReadOnlySpan<double> cumulative)
    {
        var point = _random.NextUnit() * cumulative[^1];
        var (low, high) = (0, cumulative.Length - 1);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = point < cumulative[middle] ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
