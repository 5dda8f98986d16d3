using System.CommandLine;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;
using Microsoft.Win32.SafeHandles;

namespace DistributedSampler.Node.Cli.Sampling;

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
            return !shuffle && paths.All(IsPipe) ? InputKind.Feed : InputKind.Table;
        return paths.Count == 1
            ? InputKind.Simulator
            : throw new UsageException(
                "A simulation must be the only input. To mix one with files, write it out with 'dsampler simulate'."
            );
    }

    public static SampleInput OfFiles(Dataset dataset, RunSettings settings, bool keepOrder)
    {
        var (source, count) = TableSource.Open(dataset.Table, settings.Method, settings.Seed, keepOrder);
        var spec = new RunSpec(RunId, settings, InputKind.Table, [RunSpec.File], dataset.Items.Count);
        return new SampleInput(
            spec,
            new RunInput(count, dataset.Skipped, dataset.Items.Count, Closed: true),
            dataset.Items,
            source,
            dataset
        );
    }

    public static SampleInput OfSimulation(
        string design,
        RunSettings settings,
        IReadOnlyList<string>? items,
        string itemsOption
    )
    {
        var simulator = new Simulator(SimulationSpec.Parse(design), settings.Seed);
        var names = items is null ? null : new ItemNames(simulator.Items);
        var spec = new RunSpec(
            RunId,
            settings,
            InputKind.Simulator,
            [simulator.Spec.ToString()],
            simulator.Items.Length
        )
        {
            Chosen = [.. (items ?? []).Select(item => names!.Require(item, SelectionSetting.Items)).Distinct().Order()],
        };
        return new SampleInput(spec, RunInput.Endless(simulator.Items.Length), simulator.Items, simulator);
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

    public static SampleInput Of(
        InputKind kind,
        ParseResult parsed,
        InputOptions options,
        RunSettings settings,
        bool keepOrder,
        CancellationToken cancel
    )
    {
        if (kind == InputKind.Table)
            return OfFiles(options.Load(parsed, cancel), settings, keepOrder);

        var selection = options.Selection(parsed);
        if (selection.MinComparisons > 0)
            throw new UsageException(
                $"--min-comparisons needs the whole input first. {(kind == InputKind.Feed ? "Add --shuffle, or use" : "Use")} --items."
            );
        return kind == InputKind.Simulator
            ? OfSimulation(options.Paths(parsed)[0], settings, selection.Items, "--items")
            : OfFeeds([RunSpec.Pushed], settings, selection.Items);
    }

    /// <summary>Changes whenever the comparisons, their order or the items do.</summary>
    public string Fingerprint()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(
            Encoding.UTF8.GetBytes(
                $"{Spec.Sources[0]} {string.Join(',', Spec.Chosen)} {Size.Skipped} {string.Join('\0', Names)}"
            )
        );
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

    public static bool IsPipe(string path)
    {
        if (path == InputOptions.StandardInput)
        {
            if (OperatingSystem.IsWindows())
                return true;
            using var input = new FileStream(new SafeFileHandle(0, ownsHandle: false), FileAccess.Read, bufferSize: 0);
            return !input.CanSeek;
        }

        // Opening a named pipe just to look would end its writer. It has no length, and an empty file reads the same either way.
        if (!File.Exists(path) || new FileInfo(path).LinkTarget is null)
            return File.Exists(path) && new FileInfo(path).Length == 0;
        using var linked = InputOptions.Open(path);
        return !linked.CanSeek;
    }
}
