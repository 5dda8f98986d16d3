using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using DistributedSampler.Formats.Writers;
using DistributedSampler.Node.Application.Fitting;
using DistributedSampler.Node.Application.Inputs;
using DistributedSampler.Node.Application.Nodes;
using DistributedSampler.Node.Application.Options;
using DistributedSampler.Node.Application.Planning;
using DistributedSampler.Node.Application.Sampling;

namespace DistributedSampler.Node.Application.Reports;

/// <summary>Gathers what a report shows: the leaderboard, diagnostics and samples of some inputs.</summary>
internal sealed record ReportRequest(InputRequest Input, FitModel Model, RunOptions Run, bool KeepOrder)
{
    private const int MostItems = 20_000;
    private const int ItemsHeadToHead = 8;
    private const long DefaultRows = 1_000_000;
    private const long MostRows = 100_000_000;

    private static readonly OptionTable<OwnOptions> OwnTable = new OptionTable<OwnOptions>(new())
        .Text(new Setting("title"), "TEXT", "The page's heading. [default: the file's name]", (own, title) =>
            own with
            {
                Title = title,
            }
        )
        .Whole(
            SimulationOptions.RowsSetting,
            $"How many comparisons to draw from a simulation. [default: {RunSetting.Budget}, or {DefaultRows:N0}]",
            (1, MostRows),
            (own, rows) => own with { Rows = rows }
        )
        .Word<OutputFormat>(
            new Setting("output"),
            "How to write the files that the page offers for download. [default: csv]",
            (own, format) => own with { Format = format }
        );

    /// <summary>Those that any front may offer. A command adds the ones of <see cref="LocalOptions"/>.</summary>
    public static IReadOnlyList<OptionDefinition> Options { get; } =
    [
        .. OwnTable.Definitions,
        .. RunOptions.Table.Definitions,
        .. RunOptions.KeepOrderTable.Definitions,
        .. FitModel.Options,
        .. FitRequest.HeadToHeadTable.Definitions,
        .. InputRequest.Options,
    ];

    public string? Title { get; init; }

    public long? Rows { get; init; }

    public bool HeadToHead { get; init; }

    /// <summary>That of the files in the page.</summary>
    public OutputFormat Format { get; init; } = OutputFormat.Csv;

    /// <summary>Null unless an option calls for the actors.</summary>
    public LocalOptions? Local { get; init; }

    public static ReportRequest From(IReadOnlyList<string> paths, GivenOptions given, Action<Fault> notify)
    {
        var (input, run, keepOrder, local) = SampleRequest.From(paths, given, notify);
        var own = OwnTable.Read(given);
        var needsActors = given.Has(NodeSetting.Workers) || local.State is not null || local.Verbose;
        return new ReportRequest(input, FitModel.From(given, run.Seed), run, keepOrder)
        {
            Title = own.Title,
            Rows = own.Rows,
            Format = own.Format,
            HeadToHead = FitRequest.HeadToHeadTable.Read(given),
            Local = needsActors ? local : null,
        };
    }

    /// <param name="repeat">Spells the command that draws the samples again, given what the defaults came to.</param>
    public ReportData Build(Func<RunSpec, RepeatCommand?> repeat)
    {
        var kind = SampleInput.KindOf(Input.Paths, shuffle: true);
        using var saved = Local?.State is { } store ? new SavedRun(store) : null;
        var settings = (OptionsFor(kind) with { Seed = Run.Seed ?? saved?.Seed }).Resolve(kind, KeepOrder);

        // The fit and the samples each read the input in their own way, as the two commands would.
        using var pipes = new PipeCopies(Input.Open);
        var input = Input with
        {
            Open = pipes.Open,
            Simulation = new SimulationOptions(settings.Budget, settings.Seed),
        };
        var boards = Fit(input);
        var (loaded, whyNone) = LoadForSampling(input, kind, settings);
        var samples = loaded is null ? null : Sample(loaded, saved, repeat(loaded.Input.Spec));

        var choices = FitChoices.Describe(Input, Model, boards.Board);
        var fit = ReportFit.Of(boards, Model, choices, item => samples?.Tally.GetValueOrDefault(item) ?? 0);
        return new ReportData(Title ?? NameOfInputs(), boards.Board.Scale, fit, Download.Of(boards, Format, false))
        {
            Samples = samples,
            WhyNoSamples = whyNone?.In(PageVocabulary.Instance),
            HeadToHead = HeadToHead ? [.. HeadToHeadBody.Among(boards.Board, ItemsHeadToHead)] : null,
            AllPairs = HeadToHead ? Download.Of(boards, Format, headToHead: true) : null,
        };
    }

    private string NameOfInputs()
    {
        var first = Path.GetFileName(InputFiles.NameOf(Input.Paths[0]));
        return Input.Paths.Count == 1 ? first : $"{first} and {SafeText.Counted(Input.Paths.Count - 1, "other file")}";
    }

    private FittedBoards Fit(InputRequest input)
    {
        var boards = Model.Fit(SampleInput.ForOrder(input, KeepOrder));
        var items = boards.Board.Items.Count;
        if (boards.Board.Comparisons == 0)
            throw new Fault(
                "There is nothing to report: the input holds no decided comparison among the items.",
                "Give a header and rows, such as winner,loser and a,b."
            ).ToException();
        if (items > MostItems)
            throw new Fault(
                $"A report takes at most {MostItems:N0} items, and there are {items:N0}.",
                $"Choose some with {SelectionSetting.Items} or {SelectionSetting.MinComparisons}."
            ).ToException();
        if (HeadToHead)
            FitRequest.RequireFewPairs(items);
        return boards;
    }

    /// <summary>An input that can be fitted and not sampled, such as one with weights, still gets its report.</summary>
    private (Loaded? Loaded, Fault? WhyNone) LoadForSampling(InputRequest input, InputKind kind, RunSettings settings)
    {
        var recorder = new AdviceRecorder();
        Dataset dataset;
        PositionBias? position;
        try
        {
            if (kind == InputKind.Simulator)
            {
                var simulation = SampleInput.OfEndless(kind, input, settings);
                return (new Loaded(simulation, Simulate(simulation), plan => plan), null);
            }

            var quietly = input.Reading with { Notify = null };
            (dataset, position) = PlanInput.Load(input with { Reading = quietly }, recorder);
            PlanInput.RequireComparisons(dataset, "sample");
        }
        catch (InvalidInputException error)
        {
            // The fault's place holds the input's path, which the page must not.
            input.Notify(error.Fault with { IsWarning = true });
            return (null, new Fault(error.Fault.Cause));
        }

        var files = SampleInput.OfFiles(dataset, settings, Run.Method, KeepOrder);
        files = files.WithFindings(WinCounts.Of(dataset.Table), KeepOrder);
        return (
            new Loaded(files, dataset, plan => recorder.Advise(plan with { Position = position }, dataset.Items)),
            null
        );
    }

    private ReportSamples Sample(Loaded loaded, SavedRun? saved, RepeatCommand? repeat)
    {
        var (input, dataset, complete) = loaded;
        var planning = Task.Run(() => complete(Assessment.Of(dataset.Table)));
        var draw = Local is null
            ? ReportDraw.OnThisThread(input)
            : ReportDraw.WithActors(input, Local, saved, KeepOrder, Input.Notify).GetAwaiter().GetResult();
        return new ReportSamples(input, dataset, planning.GetAwaiter().GetResult(), draw, Format) { Repeat = repeat };
    }

    /// <summary>The comparisons that the budget lets a simulation's run use.</summary>
    private Dataset Simulate(SampleInput simulation)
    {
        var builder = new DatasetBuilder(new ItemNames(simulation.Names));
        foreach (var block in SimulationOptions.Blocks(simulation.Source!, simulation.Spec.Settings.Budget!.Value))
        {
            for (var row = 0; row < block.Count; row++)
                builder.AddChoice(block[row], 1);
        }

        return builder.Build(Input.Selection);
    }

    /// <summary>A simulation's rows are its run's budget, so that the fit and the samples share their data.</summary>
    private RunOptions OptionsFor(InputKind kind)
    {
        var rows = SimulationOptions.RowsSetting;
        if (kind != InputKind.Simulator && Rows is not null)
        {
            throw Fault
                .Usage($"{rows} is for a simulation.", $"To sample from part of a file, give {RunSetting.Budget}.")
                .ToException();
        }

        if (kind != InputKind.Simulator)
            return Run;
        if ((Rows is not null && Run.Budget is not null) || Run.Budget > MostRows)
        {
            throw Fault
                .Usage($"Give a simulation's size once, as {rows} or {RunSetting.Budget}, and at most {MostRows:N0}.")
                .ToException();
        }

        return Run with
        {
            Budget = Rows ?? Run.Budget ?? DefaultRows,
        };
    }

    private sealed record OwnOptions(string? Title = null, long? Rows = null, OutputFormat Format = OutputFormat.Csv);

    /// <param name="Input">What to sample from.</param>
    /// <param name="Dataset">The same comparisons, as a table.</param>
    /// <param name="Complete">Adds to their assessment what only the input's own columns tell.</param>
    private sealed record Loaded(SampleInput Input, Dataset Dataset, Func<Assessment, Assessment> Complete);
}
