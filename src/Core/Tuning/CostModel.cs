using DistributedSampler.Core.Learning;

namespace DistributedSampler.Core.Tuning;

/// <summary>Weights for an epoch, and what they are predicted to cost in comparisons.</summary>
/// <param name="Gamma">The weights are the estimate to this power.</param>
/// <param name="LogWeights">Their logarithms.</param>
/// <param name="SampleCost">Comparisons per sample.</param>
/// <param name="AttemptCost">Comparisons per coupling attempt.</param>
/// <param name="StopRate">Stop cards per comparison, for forest.</param>
internal sealed record Tuned(double Gamma, double[] LogWeights, double SampleCost, double AttemptCost = 0, double StopRate = 0);

/// <summary>
/// Predicts costs from the walk in which a loser moves to its winner with probability min(1, p(x)/p(w)). That walk is
/// reversible with law π ∝ D/p, so its hitting times are resistances in an electrical network.
/// </summary>
internal sealed class CostModel
{
    private static readonly double[] Gammas = [0, 0.25, 0.5, 0.75, 1];

    private readonly double[] _logD;
    private readonly List<int> _from = [];
    private readonly List<int> _to = [];
    private readonly List<double> _shares = [];
    private readonly Method _method;

    /// <param name="method">The method to predict for.</param>
    /// <param name="counts">Comparisons that show how often each set comes up.</param>
    /// <param name="total">Comparisons read to get those, including any of other items.</param>
    /// <param name="logStrengths">The estimate.</param>
    public CostModel(Method method, WinCounts counts, double total, double[] logStrengths)
    {
        (_method, _logD) = (method, Normalize(logStrengths));
        total = Math.Max(1, total);
        for (var row = 0; row < counts.Rows.Count; row++)
        {
            var set = counts.Rows[row];
            foreach (var loser in set[1..])
                Link(set[0], loser, counts.Counts[row] / total / (method == Method.Forest ? set.Length - 1 : 1));
        }

        // A short warm-up leaves items unlinked. Half a comparison stands in for the ones it missed.
        var components = Components.Connected(counts);
        var hub = Array.IndexOf(components, 0);
        for (var item = 0; item < components.Length; item++)
        {
            if (components[item] != 0)
                Link(hub, item, 0.5 / total);
        }
    }

    /// <summary>The weights that the method uses: fixed for the baselines, and otherwise the cheapest.</summary>
    public Tuned Best() => _method switch
    {
        Method.Direct => Coupling(0),
        Method.Paper => Coupling(1),
        _ => Gammas.Select(gamma => _method == Method.Forest ? Forest(gamma) : Coupling(gamma)).MinBy(tuned => tuned.SampleCost)!,
    };

    private static double[] Normalize(double[] logs)
    {
        var largest = logs.Max();
        var logTotal = largest + Math.Log(logs.Sum(log => Math.Exp(log - largest)));
        return [.. logs.Select(log => log - logTotal)];
    }

    /// <summary>Weights too extreme for the arithmetic are simply too dear.</summary>
    private static double Bounded(double cost) => cost is > 0 and < 1e18 ? Math.Max(1, cost) : 1e18;

    /// <summary>A label's share of the time to coalesce, in units of twice the meeting time (Littler, 1975).</summary>
    private static double Fixation(double mass) => mass < 1 ? -(1 - mass) * Math.Log(1 - mass) : 0;

    private void Link(int from, int to, double share)
    {
        _from.Add(from);
        _to.Add(to);
        _shares.Add(share);
    }

    private (double[] Pi, Laplacian Network) Walk(double gamma)
    {
        var logPi = Normalize([.. _logD.Select(log => (1 - gamma) * log)]);
        var conductances = new double[_shares.Count];
        for (var edge = 0; edge < conductances.Length; edge++)
        {
            // π(x) times the rate from x to w is the same both ways. From the stronger item, the coin always succeeds.
            var (weak, strong) = _logD[_from[edge]] < _logD[_to[edge]] ? (_from[edge], _to[edge]) : (_to[edge], _from[edge]);
            var strongLoses = 1 / (1 + Math.Exp(_logD[strong] - _logD[weak]));
            conductances[edge] = _shares[edge] * Math.Exp(logPi[strong]) * strongLoses;
        }

        return ([.. logPi.Select(Math.Exp)], Laplacian.Of(_logD.Length, [.. _from], [.. _to], conductances));
    }

    private double[] LogWeights(double gamma)
    {
        var shift = _method == Method.Paper ? 0 : _logD.Max();
        return [.. _logD.Select(log => gamma * (log - shift))];
    }

    private Tuned Coupling(double gamma)
    {
        var (pi, network) = Walk(gamma);
        var hitting = network.Variances(pi);
        var logWeights = LogWeights(gamma);
        double meetingRate = 0, accepted = 0, fixation = 0, slowest = 0;
        for (var x = 0; x < pi.Length; x++)
        {
            var acceptance = Math.Exp(logWeights[x]);
            meetingRate += 2 * pi[x] / hitting[x];
            accepted += pi[x] * acceptance;
            fixation += (_method == Method.Paper ? 1 : acceptance) * Fixation(pi[x]);
            slowest = Math.Max(slowest, pi[x] * hitting[x]);
        }

        if (_method != Method.Paper)
            fixation += Fixation(1 - accepted);

        // Labels mix as in a Wright-Fisher population, but no attempt ends before its slowest item has had a turn.
        var attemptCost = Math.Max(2 * fixation / meetingRate, slowest * (_method == Method.Paper ? 1 : accepted));
        return new Tuned(gamma, logWeights, Bounded(attemptCost / accepted), Bounded(attemptCost));
    }

    private Tuned Forest(double gamma)
    {
        var (pi, network) = Walk(gamma);
        double[] d = [.. _logD.Select(Math.Exp)];
        var hitting = network.Variances(d);
        var trace = d.Select((mass, x) => mass * hitting[x]).Sum();

        // With u stop cards per trace, an attempt succeeds with probability about e^-u, and the emptiest pile sets the cost.
        double Cost(double u) => Math.Exp(u) / u * pi.Select((mass, x) => mass * (trace + (hitting[x] * (1 - Math.Exp(-u))))).Max();
        var best = Enumerable.Range(2, 9).Select(tenths => tenths / 10.0).MinBy(Cost);

        var logWeights = LogWeights(gamma);
        var stopRate = best / trace * logWeights.Sum(Math.Exp) * _logD.Select((log, x) => Math.Exp(log - logWeights[x])).Sum();
        return new Tuned(gamma, logWeights, Bounded(Cost(best)), StopRate: double.IsFinite(stopRate) ? stopRate : 0);
    }
}
