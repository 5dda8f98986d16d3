using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application;
using DistributedSampler.Node.Application.Options;

namespace DistributedSampler.Node.Cli;

internal static class OutputOption
{
    public static OptionTable<OutputFormat> Table { get; } =
        new OptionTable<OutputFormat>(OutputFormat.Text).Word<OutputFormat>(
            new Setting("output"),
            "How to write the results. [default: text]",
            (_, format) => format
        );

    /// <summary>A command's options with this one, which help lists first.</summary>
    public static IEnumerable<OptionDefinition> And(IEnumerable<OptionDefinition> others) =>
        Table.Definitions.Concat(others);
}
