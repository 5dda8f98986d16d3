using DistributedSampler.Core.Data;
using DistributedSampler.Core.Learning;

namespace DistributedSampler.Core.Diagnostics;

/// <summary>All that can be said about a table before any of it is spent on samples.</summary>
/// <param name="Outlook">Connectivity, the floor and the bottlenecks.</param>
/// <param name="Fiedler">The design's Fiedler value.</param>
/// <param name="Forecasts">One for each method.</param>
/// <param name="Restrictions">The values of --min-comparisons that would help.</param>
/// <param name="NextPairs">The pairs to compare next.</param>
/// <param name="Model">Whether the results follow the model.</param>
internal sealed record Plan(
    Outlook Outlook,
    double Fiedler,
    Forecast[] Forecasts,
    Restriction[] Restrictions,
    (int First, int Second)[] NextPairs,
    ModelCheck Model
)
{
    private static readonly Method[] Methods = [Method.Forest, Method.Cftp, Method.Paper, Method.Direct];

    /// <summary>Known only if the input says which side was first.</summary>
    public PositionBias? Position { get; init; }

    /// <summary>Of the two tuned methods, the one that gives more samples; null if no sample can come.</summary>
    public Method? Best =>
        Outlook.CanSample
            ? Forecasts.Take(2).MaxBy(forecast => (forecast.ExpectedSamples, -forecast.ComparisonsPerSample))!.Method
            : null;

    public static Plan Of(ComparisonTable table, CancellationToken cancel = default)
    {
        var outlook = Outlook.Of(WinCounts.Of(table));
        var fiedler = Learning.Fiedler.Of(outlook.Counts);
        return new Plan(
            outlook,
            fiedler,
            Array.ConvertAll(Methods, method => Forecast.Of(method, table, outlook, fiedler, cancel)),
            [.. Remedies.Restrictions(outlook)],
            Remedies.NextPairs(outlook),
            ModelCheck.Of(outlook.Counts)
        );
    }
}
