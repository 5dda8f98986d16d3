using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Application.Fitting;
using DistributedSampler.Node.Application.Inputs;
using DistributedSampler.Node.Application.Options;
using DistributedSampler.Node.Application.Planning;
using DistributedSampler.Node.Application.Sampling;

namespace DistributedSampler.Node.Application.Reports;

/// <summary>Gathers what a report shows: the leaderboard, diagnostics and samples of some inputs.</summary>
internal sealed record ReportRequest(InputRequest Input, FitModel Model, RunOptions Run, bool KeepOrder)
{
    private const int MostItems = 20_000;
    private const long DefaultRows = 1_000_000;
    private const long MostRows = 100_000_000;

    private static readonly OptionTable<OwnOptions> OwnTable = new OptionTable<OwnOptions>(new())
        .Text(new Setting("title"), "TEXT", "The page's heading. [default: the input's name]", (own, title) =>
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
        );

    public static IReadOnlyList<OptionDefinition> Options { get; } =
    [
        .. OwnTable.Definitions,
        .. RunOptions.Table.Definitions,
        .. RunOptions.KeepOrderTable.Definitions,
        .. FitModel.Options,
        .. InputRequest.Options,
    ];

    public string? Title { get; init; }

    public long? Rows { get; init; }

    public static ReportRequest From(IReadOnlyList<string> paths, GivenOptions given, Action<Fault> notify)
    {
        var input = InputRequest.From(paths, given, notify);
        var own = OwnTable.Read(given);
        var run = RunOptions.Table.Read(given);
        return new ReportRequest(input, FitModel.From(given, run.Seed), run, RunOptions.KeepOrderTable.Read(given))
        {
            Title = own.Title,
            Rows = own.Rows,
        };
    }

    /// <param name="repeat">Spells the command that draws the samples again, given what the defaults came to.</param>
    public ReportData Build(Func<RunSpec, RepeatCommand> repeat)
    {
        var kind = SampleInput.KindOf(Input.Paths, shuffle: true);
        var settings = OptionsFor(kind).Resolve(kind, KeepOrder);

        // The fit and the samples each read the input in their own way, as the two commands would.
        using var pipes = new PipeCopies();
        var input = Input with
        {
            Open = pipes.Open,
            Simulation = new SimulationOptions(settings.Budget, settings.Seed),
        };
        var boards = Fit(input);
        var (samples, whyNone) = Sample(input, kind, settings, repeat);

        var title = Title ?? string.Join(", ", Input.Paths.Select(path => Path.GetFileName(InputFiles.NameOf(path))));
        var choices = FitChoices.Describe(Input, Model, boards.Board);
        var fit = ReportFit.Of(boards, Model, choices, item => samples?.Tally.GetValueOrDefault(item) ?? 0);
        return new ReportData(title, fit, boards, samples) { WhyNoSamples = whyNone?.In(PageVocabulary.Instance) };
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
        return boards;
    }

    /// <summary>An input that can be fitted and not sampled, such as one with weights, still gets its report.</summary>
    private (ReportSamples? Samples, Fault? WhyNone) Sample(
        InputRequest input,
        InputKind kind,
        RunSettings settings,
        Func<RunSpec, RepeatCommand> repeat
    )
    {
        if (kind == InputKind.Simulator)
        {
            var simulation = SampleInput.OfEndless(kind, input, settings);
            return (ReportSamples.Of(repeat(simulation.Spec), simulation, Simulate(simulation), plan => plan), null);
        }

        var recorder = new AdviceRecorder();
        Dataset dataset;
        PositionBias? position;
        try
        {
            (dataset, position) = PlanInput.Load(
                input with
                {
                    Reading = input.Reading with { Notify = null },
                },
                recorder
            );
            PlanInput.RequireComparisons(dataset, "sample");
        }
        catch (InvalidInputException error)
        {
            input.Notify(error.Fault with { IsWarning = true });
            return (null, new Fault(error.Fault.Cause));
        }

        var files = SampleInput.OfFiles(dataset, settings, Run.Method, KeepOrder);
        files = files.WithFindings(WinCounts.Of(dataset.Table), KeepOrder);
        Assessment Complete(Assessment plan) => recorder.Advise(plan with { Position = position }, dataset.Items);
        return (ReportSamples.Of(repeat(files.Spec), files, dataset, Complete), null);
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

    private sealed record OwnOptions(string? Title = null, long? Rows = null);
}
