namespace DistributedSampler.Core.Leaderboards;

/// <summary>How one item fares against another, on neutral ground and with equal features.</summary>
/// <param name="Probability">Its chance of winning.</param>
/// <param name="Lower">The lower end of that chance's 95% interval.</param>
/// <param name="Upper">The upper end.</param>
/// <param name="Tie">The chance of a tie, which is 0 unless the model has a tie term.</param>
/// <param name="Loss">Its chance of losing.</param>
internal readonly record struct HeadToHead(double Probability, double Lower, double Upper, double Tie, double Loss);
