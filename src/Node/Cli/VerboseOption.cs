using DistributedSampler.Node.Application.Nodes;
using DistributedSampler.Node.Application.Options;

namespace DistributedSampler.Node.Cli;

internal static class VerboseOption
{
    public static OptionTable<bool> Table { get; } =
        new OptionTable<bool>(false).Switch(NodeSetting.Verbose, "Add the technical details.", (_, isOn) => isOn);
}
