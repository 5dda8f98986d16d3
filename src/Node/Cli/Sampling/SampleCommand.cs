using System.CommandLine;
using System.Runtime.ExceptionServices;
using Akka.Actor;
using DistributedSampler.Actors;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Node.Hosting;

namespace DistributedSampler.Node.Cli.Sampling;

internal sealed class SampleCommand : Command
{
    private readonly RunOptions _run = new();
    private readonly InputOptions _input = new();
    private readonly Option<OutputFormat> _output = OutputOption.Create();
    private readonly Option<long?> _workers = Choices.Whole(
        "--workers",
        "Threads that sample. It changes no sample. [default: the number of cores]",
        1,
        ServeSettings.MostWorkers
    );
    private readonly Option<bool> _keepOrder = new("--keep-order")
    {
        Description = "Take a file's rows in their order, as cftp needs when pairings depend on earlier results.",
    };
    private readonly Option<bool> _shuffle = new("--shuffle")
    {
        Description = "Read a pipe to its end and shuffle it, as a file is, rather than sample it as it arrives.",
    };
    private readonly Option<string?> _state = new("--state")
    {
        HelpName = "STORE",
        Description = "A folder or postgres:// URL that keeps the run, so that the same command resumes it.",
    };
    private readonly Option<bool> _verbose = new("--verbose") { Description = "Show the actors' log." };

    public SampleCommand()
        : base("sample", "Draw items whose law is exactly the preference distribution behind the comparisons.")
    {
        _run.AddTo(this);
        foreach (var option in (Option[])[_output, _workers, _keepOrder, _shuffle, _state, _verbose])
            Options.Add(option);
        _input.AddTo(this);
        this.WithExamples(
            "dsampler sample votes.csv --count 10",
            "dsampler sample votes.csv --min-comparisons 200 --seed 7 --output json",
            "dsampler sample sim:valley,items=21 --count 1000 --method paper",
            "tail -n +1 -f votes.csv | dsampler sample -",
            "dsampler sample big.csv --state saved-run"
        );
        SetAction(Run);
    }

    private async Task<int> Run(ParseResult parsed, CancellationToken cancel)
    {
        var keepOrder = parsed.GetValue(_keepOrder);
        if (keepOrder && parsed.GetValue(_shuffle))
            throw new UsageException("--keep-order and --shuffle do not go together. Give one of them.");
        var kind = SampleInput.KindOf(_input.Paths(parsed), parsed.GetValue(_shuffle));
        if (kind == InputKind.Feed && parsed.GetValue(_state) is not null)
            throw new UsageException(
                "--state needs input that can be read again, which a pipe cannot. Add --shuffle, or push the feed to 'dsampler serve'."
            );

        using var saved = parsed.GetValue(_state) is { } location ? new SavedRun(location) : null;
        using var memory = new MemoryStore();
        var wishes = _run.Read(parsed);
        var settings = (wishes with { Seed = wishes.Seed ?? saved?.Seed }).Resolve(
            kind,
            keepOrder,
            (setting, problem) => new UsageException($"--{setting} {problem}.")
        );

        // The actors start while the input is read. The process ends with the command, so nothing waits for them to stop.
        var starting = Task.Run(() => StartActors(parsed, saved?.Store ?? (IRunStore)memory), CancellationToken.None);
        var input = SampleInput.Of(kind, parsed, _input, settings, keepOrder, cancel);
        if (input.Source is Simulator simulator)
            EndlessRun.Check(simulator, input.Spec);
        if (saved is null)
            memory.Create(input.Spec, input.Size, input.Names);
        else
            saved.CreateOrCheck(input, keepOrder);
        if (wishes.Seed is null)
            Console.Error.WriteLine($"Seed {settings.Seed}. Give --seed {settings.Seed} to draw these samples again.");

        using var output = StandardOutput.Open();
        return await Draw(parsed, input, starting, new SampleWriter(output, parsed.GetValue(_output)), cancel);
    }

    private LocalSystem StartActors(ParseResult parsed, IRunStore store)
    {
        Logs.Start(LogFormat.Text, parsed.GetValue(_verbose));
        return LocalSystem.Start(
            store,
            (int)(parsed.GetValue(_workers) ?? Environment.ProcessorCount),
            parsed.GetValue(_verbose)
        );
    }

    private async Task<int> Draw(
        ParseResult parsed,
        SampleInput input,
        Task<LocalSystem> starting,
        SampleWriter writer,
        CancellationToken cancel
    )
    {
        var advice = SampleAdvice.For(input);
        writer.Begin(input.Spec.Settings);
        if (advice.IsHopeless)
        {
            var unread = new RunView(
                input.Spec,
                new FeedState(input.Size, []),
                new RunProgress { Status = RunStatus.InputExhausted },
                new Outbox()
            );
            return Finish(unread, writer, 0, advice.Explain(unread));
        }

        var run = new LocalRun(await starting, input);
        var feeding = input.Spec.Kind == InputKind.Feed ? StreamFeeds.Feed(run.Actor, parsed, _input, cancel) : null;
        _ = feeding?.ContinueWith(
            _ => run.Actor.Tell(new CloseInput(), ActorRefs.NoSender),
            cancel,
            TaskContinuationOptions.None,
            TaskScheduler.Default
        );
        var ended = await run.CopyTo(writer, cancel);

        var interrupted = ended.Progress.Status == RunStatus.Cancelled;
        if (
            feeding is not null
            && !interrupted
            && await run.Actor.Ask<Learned>(new GetLearned(), CancellationToken.None) is var learned
        )
            advice = new SampleAdvice(learned.Names, learned.Counts);
        var exitCode = Finish(ended, writer, run.FewestItems, interrupted ? [] : advice.Explain(ended));
        if (
            feeding is { IsCompletedSuccessfully: true, Result: { } fault }
            && ended.Progress.Status == RunStatus.InputExhausted
        )
            ExceptionDispatchInfo.Throw(fault);

        // A reader that closed the pipe has had all it wanted.
        return interrupted && !cancel.IsCancellationRequested ? ExitCode.Done : exitCode;
    }

    private static int Finish(RunView run, SampleWriter writer, int fewestItems, IEnumerable<string> advice)
    {
        writer.End(run);
        foreach (var line in SampleSummary.Lines(run, fewestItems).Concat(advice))
            Console.Error.WriteLine(line);
        return SampleSummary.IsShort(run) ? ExitCode.TooFewSamples : ExitCode.Done;
    }
}
