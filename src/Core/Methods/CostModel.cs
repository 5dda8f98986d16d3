using DistributedSampler.Core.Data;
using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Methods;

/// <summary>Weights for an epoch, and what they are predicted to cost in comparisons.</summary>
/// <param name="Gamma">The weights are the estimate to this power.</param>
/// <param name="LogWeights">Their logarithms.</param>
/// <param name="SampleCost">Comparisons per sample.</param>
/// <param name="AttemptCost">Comparisons per coupling attempt.</param>
/// <param name="StopRate">Stop cards per comparison, for forest.</param>
internal sealed record Tuned(
    double Gamma,
    double[] LogWeights,
    double SampleCost,
    double AttemptCost = 0,
    double StopRate = 0
);

/// <summary>
/// Predicts costs from the walk in which a loser moves to its winner with probability min(1, p(x)/p(w)). That walk is
/// reversible with law π ∝ D/p, so its hitting times are resistances in an electrical network.
/// </summary>
internal sealed class CostModel
{
    /// <summary>Weights too extreme for the arithmetic are simply this dear.</summary>
    public const double Hopeless = 1e18;

    private readonly ListeningMethod _method;

    /// <param name="method">The method to predict for.</param>
    /// <param name="counts">Comparisons that show how often each set comes up.</param>
    /// <param name="total">Comparisons read to get those, including any of other items.</param>
    /// <param name="logStrengths">The estimate.</param>
    public CostModel(Method method, WinCounts counts, double total, double[] logStrengths)
    {
        _method = method.AsListening();
        LogD = Vectors.NormalizeLogs(logStrengths);
        SetSize = counts.Rows.IsPairs ? 2 : counts.Appearances().Sum() / counts.Total;
        Counts = counts;
        Total = total;
    }

    public WinCounts Counts { get; }

    public double Total { get; }

    /// <summary>The logarithms of the estimate of D.</summary>
    public double[] LogD { get; }

    /// <summary>The mean number of items in a comparison.</summary>
    public double SetSize { get; init; }

    /// <summary>For each pair that was compared, the share of comparisons in which its stronger item loses.</summary>
    private Links Upsets => field ??= CountUpsets();

    public static double Bounded(double cost) => cost is > 0 and < Hopeless ? Math.Max(1, cost) : Hopeless;

    /// <summary>The cheapest of the weights that the method may use.</summary>
    public Tuned Best() => _method.Best(this);

    public Tuned At(double gamma) => _method.Predict(this, gamma);

    /// <summary>The estimate to a power, scaled so that the largest weight is 1.</summary>
    public double[] LogWeights(double gamma)
    {
        var largest = LogD.Max();
        return Array.ConvertAll(LogD, log => gamma * (log - largest));
    }

    /// <summary>The walk's law π, and the network whose conductances are its flows per comparison.</summary>
    public (double[] Pi, Laplacian Network) Walk(double gamma)
    {
        var logPi = Vectors.NormalizeLogs(Array.ConvertAll(LogD, log => (1 - gamma) * log));
        var pi = Array.ConvertAll(logPi, Math.Exp);
        var upsets = Upsets;
        var pairs = Pair.All(upsets.Rows.Members);
        var conductances = new double[pairs.Length];

        // The flow is the same both ways. From the stronger item, the coin always succeeds.
        for (var row = 0; row < pairs.Length; row++)
            conductances[row] = upsets.Weights[row] * Math.Max(pi[pairs[row].Winner], pi[pairs[row].Loser]);
        return (pi, new Laplacian(pi.Length, [upsets with { Weights = conductances }]));
    }

    /// <summary>A short warm-up leaves items unlinked. Half a comparison stands in for the ones it missed.</summary>
    public static WinCounts Linked(WinCounts pairs)
    {
        var groups = Components.Connected(pairs);
        var hub = Array.IndexOf(groups, 0);
        var missed = new WinCountsBuilder();
        for (var item = 0; item < groups.Length; item++)
        {
            if (groups[item] != 0)
                missed.AddPair(hub, item, 0.5);
        }

        return pairs.Merge(missed.Build(pairs.ItemCount));
    }

    private Links CountUpsets()
    {
        var pairs = Linked(Counts.ToPairs(_method.Traits.UsesOneLoser));
        var upsets = new Links(pairs.Rows, pairs.Counts.ToArray());
        for (var row = 0; row < pairs.Rows.Count; row++)
        {
            var pair = pairs.Rows[row];
            var odds = Math.Exp(Math.Abs(LogD[pair[0]] - LogD[pair[1]]));
            upsets.Weights[row] /= Math.Max(1, Total) * (1 + odds);
        }

        return upsets;
    }
}
