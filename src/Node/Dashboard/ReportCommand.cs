using System.CommandLine;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Cli;
using DistributedSampler.Node.Cli.Planning;
using DistributedSampler.Node.Cli.Sampling;

namespace DistributedSampler.Node.Dashboard;

internal sealed class ReportCommand : Command
{
    private const string ToStandardOutput = "-";
    private const int MostItems = 20_000;
    private const long DefaultRows = 1_000_000;
    private const long MostRows = 100_000_000;
    private const int RowsAtOnce = 1 << 14;

    private readonly RunOptions _run = new();
    private readonly InputOptions _input = new();
    private readonly Option<string> _out = new("--out")
    {
        HelpName = "FILE.html",
        Description = "Where to write the page, or - for standard output.",
        Required = true,
    };
    private readonly Option<string?> _title = new("--title")
    {
        HelpName = "TEXT",
        Description = "The page's heading. [default: the input's name]",
    };
    private readonly Option<long?> _rows = Choices.Whole(
        "--rows",
        $"How many comparisons to draw from a simulation. [default: --budget, or {DefaultRows:N0}]",
        1,
        MostRows
    );
    private readonly Option<bool> _keepOrder = new("--keep-order")
    {
        Description = "Take a file's rows in their order, as cftp needs when pairings depend on earlier results.",
    };

    public ReportCommand()
        : base("report", "Write one self-contained HTML page with the leaderboard, diagnostics and samples.")
    {
        Options.Add(_out);
        Options.Add(_title);
        _run.AddTo(this);
        Options.Add(_keepOrder);
        Options.Add(_rows);
        _input.AddTo(this);
        this.WithExamples(
            "dsampler report examples/votes.csv --out votes.html",
            "dsampler report results.csv --min-comparisons 200 --seed 7 --title 'World football' --out football.html",
            "dsampler report sim:valley,items=21 --rows 50000 --out valley.html"
        );
        SetAction(Run);
    }

    /// <summary>The comparisons that the budget lets a simulation's run use.</summary>
    private static Dataset Simulated(
        IComparisonSource simulator,
        IReadOnlyList<string> items,
        long rows,
        ItemSelection selection
    )
    {
        var builder = new DatasetBuilder(new ItemNames(items));
        for (var start = 0L; start < rows; start += RowsAtOnce)
        {
            var block = simulator.Read(start, (int)Math.Min(RowsAtOnce, rows - start));
            for (var row = 0; row < block.Count; row++)
                builder.AddChoice(block[row], 1);
        }

        return builder.Build(selection);
    }

    /// <summary>Runs before the work, so that a slip of the hand costs neither the time nor an input.</summary>
    private static void CheckTarget(string target, IReadOnlyList<string> inputs)
    {
        static string RealPath(string path) =>
            (
                File.Exists(path)
                    ? File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName
                    : null
            ) ?? Path.GetFullPath(path);
        if (target.Length == 0 || Directory.Exists(target))
            throw new UsageException($"--out is {SafeText.Quote(target)}, and must name a file, such as report.html.");
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(target))))
            throw new InvalidInputException(
                $"--out is {SafeText.Quote(target)}, whose folder does not exist. Create the folder, or name another."
            );
        if (inputs.Any(input => File.Exists(input) && RealPath(input) == RealPath(target)))
            throw new UsageException(
                $"--out is {SafeText.Quote(target)}, which is an input and would be overwritten. Name another file."
            );
    }

    private static void Write(string target, string html)
    {
        if (target == ToStandardOutput)
        {
            using var output = StandardOutput.Open();
            output.Write(html);
            return;
        }

        try
        {
            File.WriteAllText(target, html);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"--out names a file that cannot be written: {error.Message}", error);
        }
    }

    private int Run(ParseResult parsed)
    {
        var (target, paths, keepOrder) = (
            parsed.GetRequiredValue(_out),
            _input.Paths(parsed),
            parsed.GetValue(_keepOrder)
        );
        if (target != ToStandardOutput)
            CheckTarget(target, paths);
        var kind = SampleInput.KindOf(paths, shuffle: true);
        var settings = Wishes(parsed, kind)
            .Resolve(kind, keepOrder, (setting, problem) => new UsageException($"--{setting} {problem}."));
        var repeat = RepeatCommand.Of(parsed, paths, settings, [_out, _title, _rows]);

        var simulation =
            kind == InputKind.Simulator
                ? SampleInput.Of(kind, parsed, _input, settings, keepOrder, CancellationToken.None)
                : null;
        var (dataset, position) = simulation is null
            ? PlanInput.Load(_input, parsed)
            : (Simulated(simulation.Source!, simulation.Names, settings.Budget!.Value, _input.Selection(parsed)), null);
        if (dataset.Table.Rows.Count == 0)
            throw new InvalidInputException(
                "There is nothing to report: the input holds no decided comparison among the items. Give a header and rows, such as winner,loser and a,b."
            );
        if (dataset.Items.Count > MostItems)
            throw new InvalidInputException(
                $"A report takes at most {MostItems:N0} items, and there are {dataset.Items.Count:N0}. Choose some with --items or --min-comparisons."
            );

        var title = parsed.GetValue(_title)
            ?? string.Join(", ", paths.Select(path => Path.GetFileName(InputOptions.NameOf(path))));
        var report = ReportData.Of(
            title,
            repeat,
            simulation ?? SampleInput.OfFiles(dataset, settings, keepOrder),
            dataset,
            position
        );
        Write(target, HtmlPage.Report(report).Html);
        Console.Error.WriteLine(
            $"Wrote {(target == ToStandardOutput ? "the report" : SafeText.ForTerminal(target))}: {SafeText.Counted(dataset.Items.Count, "item")} and "
                + $"{SafeText.Counted(report.Run.SampleCount, "exact sample")} by {Words.Of(settings.Method)}, seed {settings.Seed}."
        );
        return ExitCode.Done;
    }

    /// <summary>A simulation's rows are its run's budget, so that the page's fit and samples come from the same comparisons.</summary>
    private RunWishes Wishes(ParseResult parsed, InputKind kind)
    {
        var (wishes, rows) = (_run.Read(parsed), parsed.GetValue(_rows));
        if (kind != InputKind.Simulator)
            return rows is null
                ? wishes
                : throw new UsageException("--rows is for a simulation. To sample from part of a file, give --budget.");
        if ((rows is not null && wishes.Budget is not null) || wishes.Budget > MostRows)
            throw new UsageException(
                $"Give a simulation's size once, as --rows or --budget, and at most {MostRows:N0}."
            );
        return wishes with { Budget = rows ?? wishes.Budget ?? DefaultRows };
    }
}
