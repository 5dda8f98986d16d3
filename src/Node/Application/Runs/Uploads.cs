using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;
using DistributedSampler.Formats;
using DistributedSampler.Node.Application.Feeds;
using DistributedSampler.Node.Application.Fitting;
using DistributedSampler.Node.Application.Inputs;
using DistributedSampler.Node.Application.Options;
using DistributedSampler.Node.Application.Sampling;

namespace DistributedSampler.Node.Application.Runs;

/// <summary>Starts runs on whole files. Each gives the samples that a local run gives for that file.</summary>
internal sealed class Uploads(RunStarter starter)
{
    public const int LargestFile = 128 << 20;

    private const int MostInHand = 2;

    private int _inHand;

    public static IReadOnlyList<OptionDefinition> Options { get; } =
    [
        .. StartRun.NameTable.Definitions,
        .. RunOptions.Table.Definitions,
        .. RunOptions.KeepOrderTable.Definitions,
        .. FitColumns.NeutralTable.Definitions,
        .. InputRequest.Options.Where(option => !option.IsLocal),
    ];

    /// <param name="given">Any of <see cref="Options"/>.</param>
    /// <param name="receive">Gets the file, once there is room for it.</param>
    /// <param name="key">Lets a retry find the same run.</param>
    /// <param name="cancel">Stops the reading.</param>
    public async Task<RunView> Start(
        GivenOptions given,
        Func<Task<MemoryStream>> receive,
        string? key,
        CancellationToken cancel
    )
    {
        var name = StartRun.NameTable.Read(given);
        var keepOrder = RunOptions.KeepOrderTable.Read(given);
        var options = RunOptions.Table.Read(given);
        var settings = options.Resolve(InputKind.Table, keepOrder);
        var request = SampleInput.ForOrder(InputRequest.From([], given, notify: null), keepOrder);
        var neutralColumn = FitColumns.NeutralTable.Read(given);
        request = request with { Reading = FeedBatchBuilder.WithNeutralColumn(request.Reading, neutralColumn) };
        try
        {
            if (Interlocked.Increment(ref _inHand) > MostInHand)
            {
                throw new RejectedException(
                    Rejection.Busy,
                    $"This node is reading {MostInHand} files, which is the limit.",
                    "Send this one again shortly."
                );
            }

            var (dataset, sides) = Read(await receive(), name ?? "the file", request, cancel);
            var input = SampleInput.OfFiles(dataset, settings, options.Method, keepOrder);
            return await starter.Start(input.WithFindings(WinCounts.Of(dataset.Table), keepOrder), name, key, sides);
        }
        finally
        {
            Interlocked.Decrement(ref _inHand);
        }
    }

    private static (Dataset Dataset, NamedSides Sides) Read(
        Stream file,
        string name,
        InputRequest request,
        CancellationToken cancel
    )
    {
        var names = new ItemNames();
        var builder = new DatasetBuilder(names);
        var wins = new WinsBySide(new UploadLimit(builder));
        var sides = new UploadSides(wins);
        ComparisonReader.Read(file, name, request.Reading, names, sides.ToSink(), cancel);
        var dataset = request.BuildDataset(builder, wins, names);
        if (dataset.Items.Count < 2)
            throw new InvalidInputException(
                "The file holds no decided comparison, so there is nothing to sample from."
            );
        return (dataset, sides.Build(names, dataset, request.Selection));
    }
}
