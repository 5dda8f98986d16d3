using DistributedSampler.Core.Faults;

namespace DistributedSampler.Core.Runs;

/// <summary>The settings of a run, as faults and options name them.</summary>
internal static class RunSetting
{
    public static readonly Setting Count = new("count");
    public static readonly Setting Method = new("method");
    public static readonly Setting Seed = new("seed");
    public static readonly Setting Budget = new("budget");
    public static readonly Setting Lanes = new("lanes");
    public static readonly Setting BlockSize = new("block-size");
    public static readonly Setting Epsilon = new("epsilon");
    public static readonly Setting Delta = new("delta");
    public static readonly Setting KeepOrder = new("keep-order");
    public static readonly Setting Shuffle = new("shuffle");
    public static readonly Setting State = new("state");
}
