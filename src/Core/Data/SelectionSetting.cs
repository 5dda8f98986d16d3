using DistributedSampler.Core.Faults;

namespace DistributedSampler.Core.Data;

/// <summary>The settings that choose items, as faults and options name them.</summary>
internal static class SelectionSetting
{
    public static readonly Setting Items = new("items");
    public static readonly Setting MinComparisons = new("min-comparisons");
}
