using DistributedSampler.Core.Leaderboards;

namespace DistributedSampler.Core;

/// <summary>An estimate with its 95% interval.</summary>
public sealed class FittedValue
{
    private readonly Interval _interval;

    internal FittedValue(Interval interval) => _interval = interval;

    /// <summary>The value that fits best.</summary>
    public double Estimate => _interval.Value;

    /// <summary>Its standard error.</summary>
    public double StandardError => _interval.StandardError;

    /// <summary>The lower end of the interval.</summary>
    public double Lower => _interval.Lower;

    /// <summary>The upper end of the interval.</summary>
    public double Upper => _interval.Upper;
}
