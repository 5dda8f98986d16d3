using System.CommandLine;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application.Reports;
using DistributedSampler.Node.Application.Sampling;
using DistributedSampler.Node.Cli.Sampling;

namespace DistributedSampler.Node.Cli.Reporting;

internal sealed class ReportCommand : Command
{
    private const string ToStandardOutput = "-";

    private readonly Option<string> _out = new("--out")
    {
        HelpName = "FILE.html",
        Description = "Where to write the page, or - for standard output.",
        Required = true,
    };
    private readonly Func<ReportData, string> _render;
    private readonly Argument<string[]> _inputs;
    private readonly Flags _flags;

    /// <param name="render">Makes the page's HTML.</param>
    public ReportCommand(Func<ReportData, string> render)
        : base("report", "Write one self-contained HTML page with the leaderboard, diagnostics and samples.")
    {
        _render = render;
        _inputs = InputArgument.AddTo(this);
        Options.Add(_out);
        _flags = new Flags(this, [.. ReportRequest.Options, .. LocalOptions.Table.Definitions]);
        this.WithExamples(
            "dsampler report examples/votes.csv --out votes.html",
            "dsampler report results.csv --min-comparisons 200 --seed 7 --title 'World football' --out football.html",
            "dsampler report battles.csv --ties davidson --advantage --by category --out battles.html",
            "dsampler report sim:valley,items=21 --rows 50000 --out valley.html"
        );
        SetAction(Run);
    }

    /// <summary>Runs before the work, so that a slip of the hand costs neither the time nor an input.</summary>
    private static void CheckTarget(string target, IReadOnlyList<string> inputs)
    {
        var named = $"--out is {SafeText.Quote(target)}";
        if (target.Length == 0 || Directory.Exists(target))
            throw new UsageException($"{named}, and must name a file, such as report.html.");
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(target))))
        {
            throw new InvalidInputException(
                $"{named}, whose folder does not exist. Create the folder, or name another."
            );
        }

        if (inputs.Any(input => File.Exists(input) && RealPath(input) == RealPath(target)))
            throw new UsageException($"{named}, which is an input and would be overwritten. Name another file.");
    }

    private static string RealPath(string path)
    {
        var fullPath = Path.GetFullPath(path);
        var linked = File.Exists(path) ? File.ResolveLinkTarget(fullPath, returnFinalTarget: true) : null;
        return linked?.FullName ?? fullPath;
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
        var target = parsed.GetRequiredValue(_out);
        var paths = parsed.GetRequiredValue(_inputs);
        var given = _flags.Given(parsed);
        var request = ReportRequest.From(paths, given, FlagVocabulary.Tell);
        if (target != ToStandardOutput)
            CheckTarget(target, paths);

        var report = request.Build(spec => RepeatCommandBuilder.Build(paths, given, spec));
        Write(target, _render(report));

        var written = target == ToStandardOutput ? "the report" : SafeText.ForTerminal(target);
        var items = SafeText.Counted(report.Fit.Board.ItemCount, "item");
        var exitCode = report.Fit.Board.Converged ? ExitCode.Done : ExitCode.Failure;
        if (!report.Fit.Board.Converged)
            Console.Error.WriteLine("The fit did not converge, so the leaderboard's values are not its maximum.");
        if (report.Samples?.Run is not { } run)
        {
            Console.Error.WriteLine($"Wrote {written}: a leaderboard of {items}, and no draws.");
            return exitCode;
        }

        Console.Error.WriteLine(
            $"Wrote {written}: {items} and "
                + $"{SampleSummary.Samples(run.SampleCount, run.Guarantee!)} "
                + $"by {Words.Of(run.Method)}, seed {run.Seed}."
        );
        foreach (var caveat in run.SampleCount > 0 ? SampleSummary.Caveats(run.Guarantee!) : [])
            Console.Error.WriteLine(caveat);
        return exitCode;
    }
}
