using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods.Forest;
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

    /// <summary>How often a failed forest attempt takes a card from a small pile, which it visits last.</summary>
    private const double FailureShare = 0.3;

    private static readonly double[] Reaches = [1.25, 1.5, 1.8, 2.2, 2.7, 3.3, 4, 5, 7];

    private readonly Method _method;
    private readonly double[] _logD;
    private readonly double _setSize;

    // For each pair that was compared, the share of comparisons in which its stronger item loses to the weaker.
    private readonly Links _upsets;

    /// <param name="method">The method to predict for.</param>
    /// <param name="counts">Comparisons that show how often each set comes up.</param>
    /// <param name="total">Comparisons read to get those, including any of other items.</param>
    /// <param name="logStrengths">The estimate.</param>
    public CostModel(Method method, WinCounts counts, double total, double[] logStrengths)
    {
        (_method, _logD) = (method, Vectors.NormalizeLogs(logStrengths));
        _setSize = counts.Rows.IsPairs ? 2 : counts.Appearances().Sum() / counts.Total;
        var pairs = Linked(counts.ToPairs(oneLoser: method == Method.Forest));
        _upsets = new Links(pairs.Rows, pairs.Counts.ToArray());
        for (var row = 0; row < pairs.Rows.Count; row++)
            _upsets.Weights[row] /=
                Math.Max(1, total) * (1 + Math.Exp(Math.Abs(_logD[pairs.Rows[row][0]] - _logD[pairs.Rows[row][1]])));
    }

    /// <summary>The weights that the method uses: fixed for the baselines, and otherwise the cheapest.</summary>
    public Tuned Best()
    {
        double[] gammas = _method switch
        {
            Method.Direct => [0],
            Method.Paper => [1],
            _ => _logD.Length > Laplacian.DenseLimit ? [0, 0.5, 1] : [0, 0.25, 0.5, 0.75, 1],
        };
        return gammas.Select(At).MinBy(tuned => tuned.SampleCost)!;
    }

    public Tuned At(double gamma) => _method == Method.Forest ? Forest(gamma) : Coupling(gamma);

    /// <summary>The walk's law π, and the network whose conductances are its flows per comparison.</summary>
    public (double[] Pi, Laplacian Network) Walk(double gamma)
    {
        var pi = Array.ConvertAll(Vectors.NormalizeLogs(Array.ConvertAll(_logD, log => (1 - gamma) * log)), Math.Exp);
        var pairs = Pair.All(_upsets.Rows.Members);
        var conductances = new double[pairs.Length];

        // The flow is the same both ways. From the stronger item, the coin always succeeds.
        for (var row = 0; row < pairs.Length; row++)
            conductances[row] = _upsets.Weights[row] * Math.Max(pi[pairs[row].Winner], pi[pairs[row].Loser]);
        return (pi, new Laplacian(pi.Length, [_upsets with { Weights = conductances }]));
    }

    /// <summary>A short warm-up leaves items unlinked. Half a comparison stands in for the ones it missed.</summary>
    private static WinCounts Linked(WinCounts pairs)
    {
        var (groups, missed) = (Components.Connected(pairs), new WinCountsBuilder());
        var hub = Array.IndexOf(groups, 0);
        for (var item = 0; item < groups.Length; item++)
        {
            if (groups[item] != 0)
                missed.AddPair(hub, item, 0.5);
        }

        return pairs.Merge(missed.Build(pairs.ItemCount));
    }

    private static double Bounded(double cost) => cost is > 0 and < Hopeless ? Math.Max(1, cost) : Hopeless;

    /// <summary>A label's share of the time to coalesce, in units of twice the meeting time, as in a Wright-Fisher population.</summary>
    private static double Fixation(double mass) => mass < 1 ? -(1 - mass) * Math.Log(1 - mass) : 0;

    /// <summary>
    /// What a forest attempt adds to its first walk in erased loops and height, by a rule fitted to measurements. With a
    /// patience of 1 it is the trace, Σ 1/λ. With more it falls to three parts: the loops beyond one visit to each item,
    /// the length of a walk until it meets itself, and the longest single visit.
    /// </summary>
    private static double Excess(double[] d, Laplacian network, double trace, int patience)
    {
        double[] visits = [.. d.Select((mass, x) => mass * (1 - mass) * (1 - mass) / network.Diagonal[x])];
        var loops = Math.Max(0, trace - visits.Sum());
        var walk = 1 / Math.Sqrt(Vectors.Dot(network.Diagonal, network.Diagonal));
        var least = Math.Min(trace, (2 * loops) + (2.5 * walk) + visits.Max());
        return least + ((trace - least) / patience);
    }

    private double[] LogWeights(double gamma)
    {
        var shift = _method == Method.Paper ? 0 : _logD.Max();
        return Array.ConvertAll(_logD, log => gamma * (log - shift));
    }

    private Tuned Coupling(double gamma)
    {
        var (pi, network) = Walk(gamma);
        var hitting = network.Variances(pi);
        var logWeights = LogWeights(gamma);
        double meetingRate = 0,
            accepted = 0,
            fixation = 0,
            slowest = 0;
        for (var x = 0; x < pi.Length; x++)
        {
            // In a set, labels also meet when both lose to a third item.
            var acceptance = Math.Exp(logWeights[x]);
            meetingRate += _setSize * pi[x] / hitting[x];
            accepted += pi[x] * acceptance;
            fixation += (_method == Method.Paper ? 1 : acceptance) * Fixation(pi[x]);
            slowest = Math.Max(slowest, pi[x] * hitting[x]);
        }

        if (_method != Method.Paper)
            fixation += Fixation(1 - accepted);

        // The labels drift until one has taken over, and then it must still reach the slowest item.
        var attemptCost = (2 * fixation / meetingRate) + (slowest * (_method == Method.Paper ? 1 : accepted));
        return new Tuned(gamma, logWeights, Bounded(attemptCost / accepted), Bounded(attemptCost));
    }

    private Tuned Forest(double gamma)
    {
        var (pi, network) = Walk(gamma);
        var d = Array.ConvertAll(_logD, Math.Exp);
        var hitting = network.Variances(d);
        var patience = ForestKernel.PatienceFor(d.Length);
        var excess = Excess(d, network, Vectors.Dot(d, hitting), patience);

        // If the first walk may last for a time `reach`, about e^(-excess/reach) of the attempts succeed. The emptiest pile sets the cost.
        double Cost(double reach)
        {
            var attempts = Math.Exp(excess / reach);
            return pi.Select(
                    (mass, x) => mass * ((attempts * reach / 2) + (hitting[x] * (1 + (FailureShare * (attempts - 1)))))
                )
                .Max();
        }

        var best = Reaches.Select(factor => factor * excess).MinBy(Cost);
        var logWeights = LogWeights(gamma);
        var stopRate =
            patience / best * logWeights.Sum(Math.Exp) * _logD.Select((log, x) => Math.Exp(log - logWeights[x])).Sum();
        return new Tuned(gamma, logWeights, Bounded(Cost(best)), StopRate: double.IsFinite(stopRate) ? stopRate : 0);
    }
}
