using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Models;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Core.Slices;
using DistributedSampler.Formats;
using DistributedSampler.Formats.Stages;

namespace DistributedSampler.Node.Application.Inputs;

/// <summary>Reads a request's inputs to their end.</summary>
internal static class InputLoader
{
    private const int ManyResults = 1 << 22;

    /// <summary>Whole comparisons among the selected items, as sampling needs them.</summary>
    public static Dataset LoadDataset(this InputRequest input, CancellationToken cancel = default)
    {
        var names = new ItemNames();
        var builder = new DatasetBuilder(names);
        var sides = new WinsBySide(builder);
        var neutral = new NeutralColumn(null, FitSetting.NeutralColumn) { IsLenient = true };
        var reading = input.Reading with { Stages = [.. input.Reading.Stages, neutral] };
        (input with { Reading = reading }).ReadInto(sides, names, cancel);
        return input.BuildDataset(builder, sides, names);
    }

    /// <summary>
    /// The rows that were read, among the selected items, with all that a run's guarantee needs to know.
    /// </summary>
    public static Dataset BuildDataset(
        this InputRequest input,
        DatasetBuilder builder,
        WinsBySide sides,
        ItemNames names
    )
    {
        var dataset = sides.AddTo(builder.Build(input.Selection), names);
        return dataset with { IsFilteredByResults = input.FilterFollowsResults };
    }

    /// <summary>The wins among the selected items for a fit, weights and fractions included.</summary>
    public static (IReadOnlyList<string> Items, WinCounts Counts) LoadCounts(this InputRequest input, Ties ties)
    {
        input = input with { Reading = input.Reading with { AllowFractions = true } };
        var names = new ItemNames();
        var counts = new CountsBuilder(ties);
        if (input.Selection.KeepsAll)
        {
            input.ReadInto(counts, names);
            var wins = counts.Build(names.Count);

            // The memory that the rows were gathered in goes back to the system before the fit takes its own.
            if (wins.Rows.Count > ManyResults)
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            return (names.All, wins);
        }

        var log = new RowLog();
        input.ReadInto(log, names);
        var (items, newIds) = ItemFilter.Sort(names, input.Selection.Apply(log, names));
        log.Replay(new ItemFilter(newIds, counts));
        return (items, counts.Build(items.Length));
    }

    /// <summary>Passes every row to a sink, in order. The selection of items is left to the caller.</summary>
    public static void ReadInto(
        this InputRequest input,
        IComparisonSink sink,
        ItemNames names,
        CancellationToken cancel = default
    )
    {
        var options = input.Reading with { ReadsToEnd = true };
        var rows = 0L;
        var filtered = 0L;
        foreach (var path in input.Paths)
        {
            if (SimulationSpec.IsSpec(path))
            {
                Simulate(input, path, names, sink);
                continue;
            }

            using var stream = input.Open(path);
            var name = InputFiles.NameOf(path);
            var report = ComparisonReader.Read(stream, name, options, names, sink, cancel);
            input.Notify(new Fault(report.Summary) { Place = SafeText.ForTerminal(name) });
            rows += report.Rows;
            filtered += report.Filtered;
        }

        if (rows > 0 && filtered == rows)
            throw NoRowLeft(input.Rows.Filter).ToException();
        if (options.Aliases is { Count: > 0 } aliases && !aliases.Values.Any(name => names.TryGetId(name, out _)))
            input.Notify(new Fault($"No name in {SliceSetting.Aliases} is among the items.") { IsWarning = true });
    }

    private static Fault NoRowLeft(Setting? filter) =>
        filter is null
            ? new Fault("No row has a date, so none is left.", $"Name the dates with {SliceSetting.DateColumn}.")
            : new Fault("No row passes the filters.", $"Loosen {filter}, or leave it out.");

    private static void Simulate(InputRequest input, string spec, ItemNames names, IComparisonSink sink)
    {
        if (input.Simulation is null)
        {
            throw Fault
                .Usage(
                    $"{SafeText.Quote(spec)} never ends, so it cannot be read like a file here.",
                    "Write its rows to one with 'dsampler simulate'."
                )
                .ToException();
        }

        if (input.Reading.Stages.Any(stage => stage.NeedsColumns))
            throw Fault.Usage("A simulation has no dates, categories, voters or features.").ToException();

        var (simulator, blocks) = input.Simulation.Start(spec, input.Notify);
        var ids = Array.ConvertAll(simulator.Items, item => names.GetOrAdd(item));
        var set = new int[simulator.Spec.SetSize];
        foreach (var block in blocks)
        {
            for (var row = 0; row < block.Count; row++)
            {
                for (var place = 0; place < set.Length; place++)
                    set[place] = ids[block[row][place]];
                sink.AddChoice(set, 1);
            }
        }
    }
}
