using DistributedSampler.Core.Data;
using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Methods.Forest;

/// <summary>
/// Finds weights under which the piles run out together. It starts from a power of the estimate, and raises the items
/// whose piles would go first: that gives them more of the cards that they could have, and sends fewer walks to them.
/// </summary>
internal sealed class ForestTuner
{
    /// <summary>Stop cards cost next to no time, so the patience is as fine as one look at a pile allows.</summary>
    public const int Patience = Pile.Sight - 1;

    private const int MostRounds = 16;

    /// <summary>What the first round adds to the logarithm of the scarcest item's weight.</summary>
    private const double FirstStep = 0.3;

    private const double StepDecay = 0.9;

    /// <summary>The arithmetic that the rounds may take in all, which is some tens of milliseconds.</summary>
    private const double Work = 3e7;

    private static readonly double[] Gammas = [0, 0.5, 1];

    private readonly double[] _logD;
    private readonly CardFlows _flows;

    /// <param name="design">How often each set comes up.</param>
    /// <param name="total">Comparisons read to get those, including any of other items.</param>
    /// <param name="logStrengths">The estimate.</param>
    public ForestTuner(WinCounts design, double total, double[] logStrengths)
    {
        _logD = Vectors.NormalizeLogs(logStrengths);
        _flows = new CardFlows(design, total, _logD);
    }

    /// <summary>
    /// The estimate, with each item drawn toward the mean by as much as its few results leave in doubt. Weights that
    /// follow noise cost more samples than even ones.
    /// </summary>
    public static double[] Shrunk(WinCounts counts, double[] logStrengths)
    {
        // Twice the variance of a log-odds, since the opponents' strengths are in doubt too.
        static double Noise(double wins, double losses) => (2 / (wins + 1)) + (2 / (losses + 1));
        double[] noise = [.. counts.Wins().Zip(counts.Losses(), Noise)];
        var mean = logStrengths.Average();
        var spread = logStrengths.Average(log => (log - mean) * (log - mean));
        var signal = Math.Max(spread - noise.Average(), spread / 4);
        return [.. logStrengths.Select((log, item) => (log - mean) * signal / (signal + noise[item]))];
    }

    public Tuned At(double gamma) => Predict(gamma).Tuned;

    /// <param name="learned">The comparisons behind the estimate.</param>
    /// <param name="length">The comparisons in the block to tune for.</param>
    /// <param name="raisesScarce">Unset, the weights are a power of the estimate.</param>
    public Tuned Best(double learned, double length, bool raisesScarce = true)
    {
        var starts = Array.ConvertAll(Gammas, Predict);

        // Chance and the estimate's error decide which pile goes first, so those near the dearest count too.
        var samples = length / starts.Min(start => start.Tuned.SampleCost);
        var variance = Math.Min(0.25, (1 / samples) + (2 * _logD.Length / learned));
        var sharpness = 1.5 / Math.Sqrt(variance);
        var best = starts.MinBy(start => start.SoftCost(sharpness))!;

        var current = best;
        var step = FirstStep;
        var rounds = raisesScarce ? AffordableRounds() : 0;
        for (var round = 0; round < rounds && current.SoftCost(sharpness) < CostModel.Hopeless; round++)
        {
            // A long step goes to more of the items, or it would only hand the scarcity on.
            var scarcity = current.Scarcity(Math.Min(sharpness, 1.5 / step));
            double[] raised = [.. current.Tuned.LogWeights.Select((log, item) => log + (step * scarcity[item]))];
            current = Predict(current.Tuned.Gamma, raised);
            best = current.SoftCost(sharpness) < best.SoftCost(sharpness) ? current : best;
            step *= StepDecay;
        }

        return best.Tuned;
    }

    private int AffordableRounds()
    {
        var (n, links) = ((double)_logD.Length, (double)_flows.LinkCount);
        var work = n <= Laplacian.DenseLimit ? (n * n * n / 2) + (20 * links) : 500 * links;
        return (int)Math.Min(MostRounds, Work / work);
    }

    private PileCosts Predict(double gamma) => Predict(gamma, Array.ConvertAll(_logD, log => gamma * log));

    private PileCosts Predict(double gamma, double[] logWeights)
    {
        var largest = logWeights.Max();
        logWeights = Array.ConvertAll(logWeights, log => log - largest);
        return ForestCost.Predict(_logD, gamma, logWeights, _flows.Walk(logWeights), Patience);
    }
}
