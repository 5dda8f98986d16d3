using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Models;

/// <summary>
/// The paper's constraint |z(x) − z(y)| ≤ log φ on compared pairs, by the method of multipliers. A pair past the bound
/// is pulled back by a spring, which is one more link in the Laplacian.
/// </summary>
internal sealed class RatioBound
{
    private const long MostPairs = 50_000_000;

    private readonly WinCounts _pairs;
    private readonly double _bound;
    private readonly double[] _multipliers;
    private double _stiffness = 1;

    public RatioBound(WinCounts counts, double phi)
    {
        _pairs = ComparedPairs(counts);
        _bound = Math.Log(phi);
        _multipliers = new double[_pairs.Rows.Count];
        Curvature = new Links(_pairs.Rows, new double[_pairs.Rows.Count]);
    }

    public Links Curvature { get; }

    public void AddGradient(double[] logStrengths, double[] gradient)
    {
        for (var pair = 0; pair < _multipliers.Length; pair++)
        {
            var pull = Pull(logStrengths, pair);
            gradient[_pairs.Rows[pair][0]] -= pull;
            gradient[_pairs.Rows[pair][1]] += pull;
            Curvature.Weights[pair] = pull == 0 ? 0 : Spring(pair);
        }
    }

    /// <summary>Moves the multipliers on, and returns how far the point is from meeting the constraints.</summary>
    public double Tighten(double[] logStrengths)
    {
        var error = 0.0;
        for (var pair = 0; pair < _multipliers.Length; pair++)
        {
            var pull = Pull(logStrengths, pair);
            error = Math.Max(error, Math.Abs(pull - _multipliers[pair]) / Spring(pair));
            _multipliers[pair] = pull;
        }

        _stiffness = Math.Min(1e5, 4 * _stiffness);
        return error;
    }

    private static WinCounts ComparedPairs(WinCounts counts)
    {
        var pairs = new WinCountsBuilder();
        var listed = 0L;
        for (var row = 0; row < counts.Rows.Count; row++)
        {
            var set = counts.Rows[row];
            listed += set.Length * (set.Length - 1L) / 2;
            if (listed > MostPairs)
            {
                var cause = $"The sets hold more than {MostPairs:N0} pairs, too many to bound by phi.";
                throw new Fault(cause, "Use a prior instead.").ToException();
            }

            for (var i = 1; i < set.Length; i++)
            {
                foreach (var other in set[..i])
                    pairs.AddPair(Math.Min(set[i], other), Math.Max(set[i], other), counts.Counts[row]);
            }
        }

        return pairs.Build(counts.ItemCount);
    }

    private double Spring(int pair) => _stiffness * _pairs.Counts[pair];

    private double Pull(double[] logStrengths, int pair)
    {
        var items = _pairs.Rows[pair];
        var gap = logStrengths[items[0]] - logStrengths[items[1]];
        var stretch = gap + (_multipliers[pair] / Spring(pair));
        return Spring(pair) * (stretch - Math.Clamp(stretch, -_bound, _bound));
    }
}
