using System.CommandLine;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Models;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Formats;

namespace DistributedSampler.Node.Cli;

/// <summary>The INPUT argument, how to read it, and which items to keep. Each command has an instance of its own.</summary>
internal sealed class InputOptions
{
    public const string StandardInput = "-";

    private readonly Argument<string[]> _inputs = new("INPUT")
    {
        Description =
            "Files of comparisons (CSV, TSV, JSON, JSON Lines, PrefLib, Parquet, xlsx; gzipped too), - for standard input, or a simulation such as sim:complete,items=8.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string?> _items = new("--items")
    {
        Description = "Keep only these items. Put double quotes around a name that holds a comma.",
        HelpName = "A,B,...",
    };
    private readonly Option<long?> _minComparisons = Choices.Whole(
        "--min-comparisons",
        "Keep only items with this many decided comparisons among the items kept.",
        0
    );
    private readonly ReadingFlags _reading = new();
    private SimulationOptions? _simulation;

    public InputOptions() =>
        _inputs.Validators.Add(result =>
        {
            if (
                result.Tokens.FirstOrDefault(token => token.Value is ['-', _, ..] && !File.Exists(token.Value)) is
                { } unknown
            )
                result.AddError($"There is no option {SafeText.Quote(unknown.Value)}.");
            else if (result.Tokens.Count(token => token.Value == StandardInput) > 1)
                result.AddError("Standard input can be read only once. Give - once.");
        });

    /// <summary>The name by which messages call an input.</summary>
    public static string NameOf(string path) => path == StandardInput ? "standard input" : path;

    /// <summary>Opens a file, or standard input for "-".</summary>
    public static Stream Open(string path)
    {
        if (path == StandardInput)
            return Console.OpenStandardInput();
        try
        {
            return new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite,
                bufferSize: 0,
                FileOptions.SequentialScan
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException(
                $"{path}: "
                    + error switch
                    {
                        _ when Directory.Exists(path) => "this is a folder. Name the files in it.",
                        _ when path.Contains("://", StringComparison.Ordinal) =>
                            "an address cannot be read. Download the file, or pipe it to standard input.",
                        FileNotFoundException or DirectoryNotFoundException or ArgumentException =>
                            "there is no such file. Check the path.",
                        UnauthorizedAccessException => "you may not read this file. Check its permissions.",
                        _ => error.Message,
                    },
                error
            );
        }
    }

    /// <summary>Adds the argument and the options. Call it after adding the command's own options, so that help lists those first.</summary>
    public void AddTo(Command command)
    {
        command.Arguments.Add(_inputs);
        command.Options.Add(_items);
        command.Options.Add(_minComparisons);
        _reading.AddTo(command);
    }

    /// <summary>Adds --rows and --seed, with which a simulation is read like a file.</summary>
    public void AddSimulationTo(Command command) => (_simulation = new SimulationOptions()).AddTo(command);

    public IReadOnlyList<string> Paths(ParseResult parsed) => parsed.GetRequiredValue(_inputs);

    /// <summary>The reading flags. What was understood, and each warning, goes to stderr.</summary>
    public ReadOptions ReadOptions(ParseResult parsed) => _reading.ToOptions(parsed);

    public ItemSelection Selection(ParseResult parsed) =>
        new(ReadingFlags.List(parsed, _items, least: 2), parsed.GetValue(_minComparisons) ?? 0);

    /// <summary>Reads every input to its end, and keeps the selected items.</summary>
    public Dataset Load(ParseResult parsed, CancellationToken cancel = default)
    {
        var selection = Selection(parsed);
        var names = new ItemNames();
        var builder = new DatasetBuilder(names);
        Read(parsed, ReadOptions(parsed) with { ReadsToEnd = true }, names, builder, cancel);
        return builder.Build(selection);
    }

    /// <summary>Reads every input to its end for a fit, weights and fractions included, and keeps the selected items.</summary>
    public (IReadOnlyList<string> Items, WinCounts Counts) LoadCounts(
        ParseResult parsed,
        Ties ties = Ties.Drop,
        CancellationToken cancel = default
    )
    {
        var (selection, names, counts) = (Selection(parsed), new ItemNames(), new CountsBuilder(ties));
        var log = selection.KeepsAll ? null : new RowLog();
        Read(
            parsed,
            ReadOptions(parsed) with
            {
                ReadsToEnd = true,
                AllowFractions = true,
            },
            names,
            log ?? (IComparisonSink)counts,
            cancel
        );
        if (log is null)
            return (names.All, counts.Build(names.Count));

        var (items, newIds) = ItemFilter.Sort(names, selection.Apply(log, names));
        log.Replay(new ItemFilter(newIds, counts));
        return (items, counts.Build(items.Length));
    }

    /// <summary>Passes every input's rows to a sink, in order, and says on stderr what each held. The item selection is left to the caller.</summary>
    public void Read(
        ParseResult parsed,
        ReadOptions options,
        ItemNames names,
        IComparisonSink sink,
        CancellationToken cancel = default
    )
    {
        foreach (var path in Paths(parsed))
        {
            if (SimulationSpec.IsSpec(path))
            {
                Simulate(parsed, path, names, sink);
                continue;
            }

            using var input = Open(path);
            var report = ComparisonReader.Read(input, NameOf(path), options, names, sink, cancel);
            options.Notify?.Invoke(new Fault(report.Summary) { Place = SafeText.ForTerminal(NameOf(path)) });
        }
    }

    private void Simulate(ParseResult parsed, string spec, ItemNames names, IComparisonSink sink)
    {
        var (simulator, blocks) = _simulation?.Start(parsed, spec)
            ?? throw new UsageException(
                $"{SafeText.Quote(spec)} never ends, so it cannot be read like a file here. Write its rows to one with 'dsampler simulate'."
            );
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
