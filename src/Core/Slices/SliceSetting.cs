using DistributedSampler.Core.Faults;

namespace DistributedSampler.Core.Slices;

/// <summary>The settings that choose, group and weigh rows, as faults and options name them.</summary>
internal static class SliceSetting
{
    public static readonly Setting Where = new("where");
    public static readonly Setting Since = new("since");
    public static readonly Setting Until = new("until");
    public static readonly Setting DateColumn = new("date-column");
    public static readonly Setting DateOrder = new("date-order");
    public static readonly Setting Aliases = new("aliases");
    public static readonly Setting By = new("by");
    public static readonly Setting HalfLife = new("half-life");
}
