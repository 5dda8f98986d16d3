namespace DistributedSampler.Core.Leaderboards;

/// <summary>An estimate with its 95% interval.</summary>
internal sealed record Interval(double Value, double StandardError)
{
    /// <summary>A 95% interval reaches this many standard errors to each side.</summary>
    public const double Reach = 1.959963984540054;

    public double Lower => Value - (Reach * StandardError);

    public double Upper => Value + (Reach * StandardError);

    public Interval Times(double factor) => new(factor * Value, factor * StandardError);
}
