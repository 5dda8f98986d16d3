using System.CommandLine;
using System.Runtime.ExceptionServices;
using DistributedSampler.Core;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Application.Runs;
using DistributedSampler.Node.Application.Sampling;

namespace DistributedSampler.Node.Cli.Sampling;

internal sealed class SampleCommand : Command
{
    private readonly Argument<string[]> _inputs;
    private readonly Flags _flags;

    public SampleCommand()
        : base(
            "sample",
            "Draw winners, each item with exactly the chance that the preferences behind the votes give it."
        )
    {
        _inputs = InputArgument.AddTo(this);
        _flags = new Flags(this, OutputOption.And(SampleRequest.Options));
        this.WithCommonOptions("count", "seed", "output", "budget", "state");
        this.WithExamples(
            "dsampler sample votes.csv --count 10",
            "dsampler sample votes.csv --min-comparisons 200 --seed 7 --output json",
            "dsampler sample sim:valley,items=21 --count 1000 --method paper",
            "tail -n +1 -f votes.csv | dsampler sample -",
            "dsampler sample big.csv --state saved-run"
        );
        SetAction(Run);
    }

    /// <summary>Then its user should hear the seed, and how the input is read, before the end.</summary>
    private static bool MayRunLong(SampleRequest request) =>
        request.Local.State is not null
        || SampleInput.KindOf(request.Input.Paths, request.Local.Shuffle) != InputKind.Table;

    private async Task<int> Run(ParseResult parsed, CancellationToken cancel)
    {
        var given = _flags.Given(parsed);
        var format = OutputOption.Table.Read(given);
        using var notices = new HeldNotices();
        var request = SampleRequest.From(parsed.GetRequiredValue(_inputs), given, notices.Add);
        if (MayRunLong(request))
            notices.Release();

        using var output = StandardOutput.Open();
        var outcome = await new Sampler(request, new SampleWriter(output, format), new ProgressLine()).Run(cancel);
        var guarantee = GuaranteeBody.Of(outcome.Guarantee);
        foreach (var line in SampleSummary.Lines(outcome.Run, guarantee, request.Local.Verbose))
            Console.Error.WriteLine(line);
        foreach (var advice in outcome.Advice)
            FlagVocabulary.Tell(advice);
        if (outcome.InputFault is { } fault)
            ExceptionDispatchInfo.Throw(fault);

        // A reader that closed the pipe has had all it wanted.
        var readerLeft = outcome.Run.Progress.Status == RunStatus.Cancelled && !cancel.IsCancellationRequested;
        return SampleSummary.IsShort(outcome.Run) && !readerLeft ? ExitCode.TooFewSamples : ExitCode.Done;
    }
}
