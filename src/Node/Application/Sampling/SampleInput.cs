using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Guarantees;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Node.Application.Feeds;
using DistributedSampler.Node.Application.Inputs;

namespace DistributedSampler.Node.Application.Sampling;

/// <summary>What a command samples from, ready to become a run.</summary>
/// <param name="Spec">The run.</param>
/// <param name="Size">The input at the start.</param>
/// <param name="Names">The items at the start.</param>
/// <param name="Source">The comparisons, unless they come as streams.</param>
/// <param name="Dataset">The files, if it is made of files.</param>
internal sealed record SampleInput(
    RunSpec Spec,
    RunInput Size,
    IReadOnlyList<string> Names,
    IComparisonSource? Source = null,
    Dataset? Dataset = null
)
{
    /// <summary>A store holds one run of a command, beside any that nodes serve.</summary>
    public const string RunId = "command";

    public static InputKind KindOf(IReadOnlyList<string> paths, bool shuffle)
    {
        if (!paths.Any(SimulationSpec.IsSpec))
            return !shuffle && paths.All(InputFiles.IsPipe) ? InputKind.Feed : InputKind.Table;
        if (paths.Count == 1)
            return InputKind.Simulator;
        throw Fault
            .Usage(
                "A simulation must be the only input.",
                "To mix one with files, write it out with 'dsampler simulate'."
            )
            .ToException();
    }

    /// <summary>A simulation or pipes, which are not read beforehand.</summary>
    public static SampleInput OfEndless(InputKind kind, InputRequest input, RunSettings settings)
    {
        if (input.Selection.MinComparisons > 0)
            throw NeedsWholeInput(kind).ToException();
        return kind == InputKind.Simulator
            ? OfSimulation(input.Paths[0], settings, input.Selection.Items)
            : OfFeeds([RunSpec.Pushed], settings, input.Selection.Items);
    }

    /// <summary>Makes a reader refuse layouts that list results in groups, when it is to keep the order.</summary>
    public static InputRequest ForOrder(InputRequest input, bool keepOrder) =>
        keepOrder
            ? input with
            {
                Reading = SortedInput.Refusing(input.Reading, $"leave out {RunSetting.KeepOrder}"),
            }
            : input;

    /// <param name="dataset">The comparisons.</param>
    /// <param name="given">The settings, with the user's seed.</param>
    /// <param name="method">The method, if the user named one.</param>
    /// <param name="keepOrder">The rows are taken in their order.</param>
    public static SampleInput OfFiles(Dataset dataset, RunSettings given, Method? method, bool keepOrder)
    {
        var settings = TableSettings.For(dataset.Table, given, method, keepOrder);
        var input = OfTable(dataset, settings, keepOrder);
        return input with { Spec = input.Spec with { GivenSeed = given.Seed } };
    }

    /// <summary>Takes the settings as they are, which only a run of stored format 1 may.</summary>
    public static SampleInput OfTable(Dataset dataset, RunSettings settings, bool keepOrder)
    {
        var (source, count) = TableSource.Open(dataset.Table, settings.Method, settings.Seed, keepOrder);
        var spec = new RunSpec(RunId, settings, InputKind.Table, [RunSpec.File], dataset.Items.Count);
        var size = new RunInput(count, dataset.Skipped, dataset.Items.Count, Closed: true);
        return new SampleInput(spec, size, dataset.Items, source, dataset);
    }

    public static SampleInput OfSimulation(string design, RunSettings settings, IReadOnlyList<string>? items)
    {
        var simulator = new Simulator(SimulationSpec.Parse(design), settings.Seed);
        var names = simulator.Items;
        var spec = new RunSpec(RunId, settings, InputKind.Simulator, [simulator.Spec.ToString()], names.Length)
        {
            Chosen = items is null ? [] : IdsOf(items, new ItemNames(names)),
        };
        return new SampleInput(spec, RunInput.Endless(names.Length), names, simulator);
    }

    public static SampleInput OfFeeds(string[] sources, RunSettings settings, IReadOnlyList<string>? items)
    {
        var names = new ItemNames(items ?? []).All;
        var spec = new RunSpec(RunId, settings, InputKind.Feed, sources, names.Count)
        {
            AdmitsNewItems = items is null,
        };
        return new SampleInput(spec, new RunInput(0, 0, names.Count, Closed: false), names);
    }

    /// <summary>The same input once its table has been examined for the run's guarantee.</summary>
    public SampleInput WithFindings(WinCounts counts, bool keepOrder) =>
        this with
        {
            Spec = Spec with { Findings = InputFindings.Of(Dataset!, counts, Spec.Settings, keepOrder) },
        };

    /// <summary>Changes whenever the comparisons, their order or the items do. Saved runs hold it.</summary>
    public string Fingerprint()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var outline = $"{Spec.Sources[0]} {string.Join(',', Spec.Chosen)} {Size.Skipped} {string.Join('\0', Names)}";
        hash.AppendData(Encoding.UTF8.GetBytes(outline));
        if (Dataset?.Table is { } table)
        {
            hash.AppendData(MemoryMarshal.AsBytes(table.Rows.Members));
            hash.AppendData(MemoryMarshal.AsBytes(table.Repeats.AsSpan()));
            hash.AppendData(MemoryMarshal.AsBytes(table.IsRanking.AsSpan()));
            for (var row = 0; !table.Rows.IsPairs && row < table.Rows.Count; row++)
                hash.AppendData(BitConverter.GetBytes(table.Rows[row].Length));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private static int[] IdsOf(IReadOnlyList<string> items, ItemNames names) =>
        [.. items.Select(item => names.Require(item, SelectionSetting.Items)).Distinct().Order()];

    private static Fault NeedsWholeInput(InputKind kind)
    {
        Phrase cause = $"{SelectionSetting.MinComparisons} needs the whole input first.";
        return kind == InputKind.Feed
            ? Fault.Usage(cause, $"Add {RunSetting.Shuffle}, or use {SelectionSetting.Items}.")
            : Fault.Usage(cause, $"Use {SelectionSetting.Items}.");
    }
}
