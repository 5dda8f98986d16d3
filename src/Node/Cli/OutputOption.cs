using System.CommandLine;

namespace DistributedSampler.Node.Cli;

internal enum OutputFormat
{
    Text,
    Csv,
    Json,
}

internal static class OutputOption
{
    public static Option<OutputFormat> Create() =>
        Choices.Option<OutputFormat>("--output", "How to write the results. [default: text]");
}
