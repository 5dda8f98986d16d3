namespace DistributedSampler.Core.Leaderboards;

/// <summary>How one item fares against another.</summary>
/// <param name="Probability">Its chance of winning.</param>
/// <param name="Lower">The lower end of that chance's 95% interval.</param>
/// <param name="Upper">The upper end.</param>
internal readonly record struct HeadToHead(double Probability, double Lower, double Upper);
