using DistributedSampler.Core.Faults;

namespace DistributedSampler.Core.Methods.Asking;

/// <summary>The settings that only an asking run has, as faults and options name them.</summary>
internal static class AskSetting
{
    public static readonly Setting Distinct = new("distinct");
    public static readonly Setting BothOrders = new("both-orders");
    public static readonly Setting Parallel = new("parallel");
}
