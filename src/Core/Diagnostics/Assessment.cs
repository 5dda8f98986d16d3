using DistributedSampler.Core.Data;
using DistributedSampler.Core.Leaderboards.Advice;
using DistributedSampler.Core.Methods;

namespace DistributedSampler.Core.Diagnostics;

/// <summary>All that can be said about a table before any of it is spent on samples.</summary>
/// <param name="YieldLimits">Connectivity, the floor and the bottlenecks.</param>
/// <param name="Fiedler">The design's Fiedler value.</param>
/// <param name="Forecasts">One for each method.</param>
/// <param name="Restrictions">The least numbers of comparisons for an item that would give more samples.</param>
/// <param name="NextPairs">The pairs to compare next.</param>
/// <param name="Model">Whether the results follow the model.</param>
internal sealed record Assessment(
    YieldLimits YieldLimits,
    double Fiedler,
    Forecast[] Forecasts,
    Restriction[] Restrictions,
    (int First, int Second)[] NextPairs,
    ModelCheck Model
)
{
    /// <summary>The method that a run takes unless it is told another.</summary>
    public Method Default { get; init; }

    /// <summary>What the results do to samples, whether or not they clearly break the model.</summary>
    public required MisfitSize Misfit { get; init; }

    /// <summary>Known only if the input says which side was first.</summary>
    public PositionBias? Position { get; init; }

    /// <summary>Known only if the input's other columns were read.</summary>
    public ModelAdvice? Advice { get; init; }

    /// <summary>Of the two tuned methods, the one that gives more samples; null if no sample can come.</summary>
    public Method? Best
    {
        get
        {
            if (!YieldLimits.CanSample)
                return null;
            var tuned = Forecasts.Where(forecast => !forecast.Method.Traits().IsBaseline);
            return tuned.MaxBy(forecast => (forecast.ExpectedSamples, -forecast.ComparisonsPerSample))!.Method;
        }
    }

    public static Assessment Of(ComparisonTable table, CancellationToken cancel = default)
    {
        var limits = YieldLimits.Of(WinCounts.Of(table));
        var fiedler = Numerics.Fiedler.Of(limits.Counts);
        var model = ModelCheck.Of(limits.Counts);
        return new Assessment(
            limits,
            fiedler,
            [.. MethodCatalog.Listening.Select(method => Forecast.Of(method, table, limits, fiedler, cancel))],
            [.. YieldAdvice.Restrictions(limits)],
            YieldAdvice.NextPairs(limits),
            model
        )
        {
            Default = DefaultMethod.For(table, keepOrder: false),
            Misfit = MisfitSize.Of(limits.Counts),
        };
    }
}
