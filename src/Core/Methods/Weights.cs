using System.Runtime.CompilerServices;

namespace DistributedSampler.Core.Methods;

/// <summary>The positive weights p of a kernel. They change what a sample costs, never its law.</summary>
internal sealed class Weights
{
    // A product of e^-600 and a 53-bit coin is still a normal double.
    private const double WidestLinearRange = 600;

    public Weights(double[] logs)
    {
        if (logs.Length < 2 || !logs.All(double.IsFinite))
            throw new ArgumentException("Weights need two or more items, each with a finite logarithm.", nameof(logs));

        var largest = logs.Max();
        var range = largest - logs.Min();
        Logs = logs;
        Relative = [.. logs.Select(log => Math.Exp(log - largest))];
        IsUniform = range == 0;
        NeedsLogs = range > WidestLinearRange;
    }

    public int Count => Logs.Length;

    public double[] Logs { get; }

    /// <summary>p / max p. The smallest entries underflow when <see cref="NeedsLogs"/> is set.</summary>
    public double[] Relative { get; }

    public bool IsUniform { get; }

    public bool NeedsLogs { get; }

    /// <summary>
    /// p(loser) / p(winner) as a fraction, so that the common case needs neither a division nor an exponential.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Numerator, double Denominator) Odds(int loser, int winner) =>
        NeedsLogs ? (Math.Exp(Logs[loser] - Logs[winner]), 1) : (Relative[loser], Relative[winner]);
}
