using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Leaderboards.Drifts;

/// <summary>Each item's <see cref="Trend"/> in its wins beyond those that a fit expects.</summary>
internal sealed class Trends
{
    private readonly WholeFit _whole;
    private readonly Trend[] _trends;
    private readonly double[] _slopes;
    private readonly double[] _curvatures;

    /// <summary>For each result, the share of all that came before it, so that a stray date has no leverage.</summary>
    private readonly double[] _times;

    public Trends(WholeFit whole, ResultCollector results)
    {
        _whole = whole;
        _trends = [.. Enumerable.Range(0, whole.Table.ItemCount).Select(_ => new Trend())];
        _slopes = new double[whole.Information.Size];
        _curvatures = new double[whole.Information.Size];
        _times = RankedTimes(results);

        var counts = whole.Table.Counts.Span;
        for (var result = 0; result < counts.Length; result++)
        {
            if (double.IsNaN(_times[result]))
                continue;
            var members = whole.Table.Rows[result];
            whole.Information.Likelihood.Score(result, _slopes, _curvatures);
            for (var i = 0; i < members.Length; i++)
                _trends[members[i]].Add(_times[result], counts[result] * _slopes[i], counts[result] * _curvatures[i]);
        }
    }

    public Trend this[int item] => _trends[item];

    /// <summary>Takes out of the other items' surpluses what the movement of this one explains.</summary>
    public void ClearOpponentsOf(int item)
    {
        var path = _trends[item].Path();
        var counts = _whole.Table.Counts.Span;
        for (var result = 0; result < counts.Length; result++)
        {
            var members = _whole.Table.Rows[result];
            var place = members.IndexOf(item);
            if (place < 0 || double.IsNaN(_times[result]))
                continue;

            // What the item gains, its opponents lose, each in proportion to its own curvature.
            _whole.Information.Likelihood.Score(result, _slopes, _curvatures);
            var gain = counts[result] * _curvatures[place] * path(_times[result]);
            _curvatures[place] = 0;
            var others = Vectors.Sum(_curvatures.AsSpan(0, members.Length));
            for (var i = 0; i < members.Length && others > 0; i++)
                _trends[members[i]].Add(_times[result], gain * _curvatures[i] / others, variance: 0);
        }
    }

    /// <summary>Results of one date share a rank, so their order within it cannot look like a trend.</summary>
    private static double[] RankedTimes(ResultCollector results)
    {
        var sources = results.Sources;
        var times = new double[sources.Length];
        var order = new int[sources.Length];
        for (var result = 0; result < times.Length; result++)
        {
            times[result] = results.Observations.Times![sources[result]];
            order[result] = result;
        }

        Array.Sort(times, order);
        var counts = results.Counts.Span;
        var total = Vectors.Sum(counts);
        var ranked = new double[times.Length];
        var before = 0.0;
        for (var start = 0; start < times.Length; )
        {
            var end = start;
            var onDate = 0.0;
            for (; end < times.Length && times[end].Equals(times[start]); end++)
                onDate += counts[order[end]];

            var rank = double.IsNaN(times[start]) ? double.NaN : (before + (onDate / 2)) / total;
            for (; start < end; start++)
                ranked[order[start]] = rank;
            before += onDate;
        }

        return ranked;
    }
}
