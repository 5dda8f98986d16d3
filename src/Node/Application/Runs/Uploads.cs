using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using DistributedSampler.Formats;
using DistributedSampler.Formats.Layouts;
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
    /// <param name="vocabulary">Words what the run keeps of how the file was read.</param>
    /// <param name="receive">Gets the file, once there is room for it.</param>
    /// <param name="key">Lets a retry find the same run.</param>
    /// <param name="cancel">Stops the reading.</param>
    public async Task<RunView> Start(
        GivenOptions given,
        Vocabulary vocabulary,
        Func<Task<MemoryStream>> receive,
        string? key,
        CancellationToken cancel
    )
    {
        var name = StartRun.NameTable.Read(given);
        var keepOrder = RunOptions.KeepOrderTable.Read(given);
        var options = RunOptions.Table.Read(given);
        var settings = options.Resolve(InputKind.Table, keepOrder);
        var notes = new ReadingNotes(vocabulary);
        var request = RequestOf(given, notes.Add);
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
            input = input.WithFindings(WinCounts.Of(dataset.Table), keepOrder);
            var spec = input.Spec with { Reading = [.. notes.Reading], Warnings = [.. notes.Warnings] };
            return await starter.Start(input with { Spec = spec }, name, key, sides);
        }
        finally
        {
            Interlocked.Decrement(ref _inHand);
        }
    }

    /// <summary>Reads a file as a node would, so that a client can tell of it in its own words first.</summary>
    public static void Check(
        Stream file,
        string name,
        GivenOptions given,
        Action<Fault> notify,
        CancellationToken cancel
    ) => Read(file, name, RequestOf(given, notify), cancel);

    private static InputRequest RequestOf(GivenOptions given, Action<Fault> notify)
    {
        var request = SampleInput.ForOrder(InputRequest.From([], given, notify), RunOptions.KeepOrderTable.Read(given));
        var neutralColumn = FitColumns.NeutralTable.Read(given);
        return request with { Reading = FeedBatchBuilder.WithNeutralColumn(request.Reading, neutralColumn) };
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
        var report = ComparisonReader.Read(file, name, request.Reading, names, sides.ToSink(), cancel);
        request.Notify(new Fault(report.Summary) { Place = SafeText.ForTerminal(name) });
        var dataset = request.BuildDataset(builder, wins, names);
        if (dataset.Items.Count < 2)
            throw new InvalidInputException(
                "The file holds no decided comparison, so there is nothing to sample from."
            );
        return (dataset, sides.Build(names, dataset, request.Selection));
    }
}
