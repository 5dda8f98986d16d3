using DistributedSampler.Core.Faults;

namespace DistributedSampler.Core.Leaderboards;

/// <summary>The settings of a fit, as faults and options name them.</summary>
internal static class FitSetting
{
    public static readonly Setting Core = new("core");
    public static readonly Setting Prior = new("prior");
    public static readonly Setting Phi = new("phi");
    public static readonly Setting Ties = new("ties");
    public static readonly Setting Scale = new("scale");
    public static readonly Setting Anchor = new("anchor");
    public static readonly Setting AnchorValue = new("anchor-value");
    public static readonly Setting HeadToHead = new("head-to-head");
}
