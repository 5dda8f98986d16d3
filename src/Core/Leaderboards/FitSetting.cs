using DistributedSampler.Core.Faults;

namespace DistributedSampler.Core.Leaderboards;

/// <summary>The settings of a fit, as faults and options name them.</summary>
internal static class FitSetting
{
    public static readonly Setting Core = new("core");
    public static readonly Setting Prior = new("prior");
    public static readonly Setting Phi = new("phi");
    public static readonly Setting Ties = new("ties");
    public static readonly Setting Advantage = new("advantage");
    public static readonly Setting NeutralColumn = new("neutral-column");
    public static readonly Setting Feature = new("feature");
    public static readonly Setting FeatureScale = new("feature-scale");
    public static readonly Setting Errors = new("errors");
    public static readonly Setting Cluster = new("cluster");
    public static readonly Setting Rounds = new("rounds");
    public static readonly Setting Drift = new("drift");
    public static readonly Setting Scale = new("scale");
    public static readonly Setting Anchor = new("anchor");
    public static readonly Setting AnchorValue = new("anchor-value");
    public static readonly Setting HeadToHead = new("head-to-head");
}
