using System.CommandLine;
using DistributedSampler.Core;
using DistributedSampler.Node.Application.Asking;
using DistributedSampler.Node.Application.Sampling;

namespace DistributedSampler.Node.Cli.Asking;

internal sealed class AskCommand : Command
{
    private readonly Argument<string> _items = new("ITEMS")
    {
        Description =
            "A file with a name a line, CSV or JSON Lines with 'name' and 'text', a folder with a file for each "
            + "item, or a simulation such as sim:complete,items=16.",
    };
    private readonly Flags _flags;

    public AskCommand()
        : base("ask", "Draw items with no data beforehand, by putting pairs to a judge: a program, a model or you.")
    {
        Arguments.Add(_items);
        _flags = new Flags(this, OutputOption.And([.. AskRequest.Options, .. VerboseOption.Table.Definitions]));
        this.WithCommonOptions("judge", "count", "distinct", "parallel", "budget", "seed", "output");
        this.WithExamples(
            "dsampler ask names.txt",
            "dsampler ask sim:complete,items=16 --count 3 --distinct",
            "dsampler ask essays/ --judge 'python3 judge.py' --parallel 8 --log answers.csv --state saved",
            "dsampler ask entries.csv --judge ./judge --transcript draw.json"
        );

        // The run has a thread of its own, so that this one can hear Ctrl-C.
        SetAction(
            (parsed, cancel) =>
                Task.Factory.StartNew(
                    () => Run(parsed, cancel),
                    cancel,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                )
        );
    }

    private int Run(ParseResult parsed, CancellationToken cancel)
    {
        var items = parsed.GetRequiredValue(_items);

        var given = _flags.Given(parsed);
        var format = OutputOption.Table.Read(given);
        var request = AskRequest.From(items, given);

        using var output = StandardOutput.Open();
        var outcome = new Asker(request, new SampleWriter(output, format), new AskDisplay()).Run(cancel);
        AskSummary.Write(outcome, request, VerboseOption.Table.Read(given), Console.Error);
        if (outcome.Judge.Failure is { } failure)
            throw failure.ToException();

        // A reader that closed the pipe has had all it wanted.
        return outcome.Run.Status == RunStatus.Completed || outcome.ReaderLeft ? ExitCode.Done : ExitCode.TooFewSamples;
    }
}
