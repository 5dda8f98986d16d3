using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Application.Inputs;
using DistributedSampler.Node.Application.Nodes;
using DistributedSampler.Node.Application.Options;

namespace DistributedSampler.Node.Application.Sampling;

/// <summary>What to sample from in this process, and how.</summary>
internal sealed record SampleRequest(InputRequest Input, RunOptions Run, bool KeepOrder, LocalOptions Local)
{
    public static IReadOnlyList<OptionDefinition> Options { get; } =
    [
        .. RunOptions.Table.Definitions,
        .. RunOptions.KeepOrderTable.Definitions,
        .. LocalOptions.Table.Definitions,
        .. InputRequest.Options,
    ];

    public static SampleRequest From(IReadOnlyList<string> paths, GivenOptions given, Action<Fault> notify)
    {
        var input = InputRequest.From(paths, given, notify);
        var keepOrder = RunOptions.KeepOrderTable.Read(given);
        var local = LocalOptions.Table.Read(given);
        if (keepOrder && local.Shuffle)
        {
            throw Fault
                .Usage($"{RunSetting.KeepOrder} and {RunSetting.Shuffle} do not go together. Give one of them.")
                .ToException();
        }

        return new SampleRequest(input, RunOptions.Table.Read(given), keepOrder, local);
    }
}

/// <summary>The options that only a run in this process has.</summary>
internal sealed record LocalOptions
{
    public static OptionTable<LocalOptions> Table { get; } =
        new OptionTable<LocalOptions>(new())
            .Whole(
                NodeSetting.Workers,
                "Threads that sample. It changes no sample. [default: the number of cores]",
                (1, NodeDefaults.MostWorkers),
                (local, workers) => local with { Workers = (int)workers }
            )
            .Switch(
                RunSetting.Shuffle,
                "Read a pipe to its end and shuffle it, as a file is, rather than sample it as it arrives.",
                (local, shuffle) => local with { Shuffle = shuffle }
            )
            .Text(
                RunSetting.State,
                "STORE",
                "A folder or postgres:// URL that keeps the run, so that the same command resumes it.",
                (local, store) => local with { State = store }
            )
            .Local()
            .Switch(NodeSetting.Verbose, "Add the technical details, and the actors' log.", (local, verbose) =>
                local with
                {
                    Verbose = verbose,
                }
            );

    public int Workers { get; init; } = Environment.ProcessorCount;

    public bool Shuffle { get; init; }

    public string? State { get; init; }

    public bool Verbose { get; init; }
}
