using DistributedSampler.Core.Faults;

namespace DistributedSampler.Node.Application.Nodes;

/// <summary>The settings of a node that faults below the command line mention.</summary>
internal static class NodeSetting
{
    public static readonly Setting Workers = new("workers");
    public static readonly Setting Verbose = new("verbose");
    public static readonly Setting Listen = new("listen");
}

/// <summary>What nodes and their clients agree on unless told otherwise.</summary>
internal static class NodeDefaults
{
    public const int MostWorkers = 1024;
    public const string Http = "127.0.0.1:7420";
    public const string State = "dsampler-state";
}
