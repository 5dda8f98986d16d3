using System.CommandLine;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Asking;
using DistributedSampler.Node.Application.Asking;

namespace DistributedSampler.Node.Cli.Asking;

internal sealed class VerifyCommand : Command
{
    private readonly Argument<string> _transcript = new("TRANSCRIPT")
    {
        Description = "A file from 'ask --transcript', 'runs transcript' or a poll's page, or - for standard input.",
    };

    public VerifyCommand()
        : base("verify", "Repeat the draws of a transcript, and fail unless they follow from its seed and answers.")
    {
        Arguments.Add(_transcript);
        this.WithExamples("dsampler verify draw.json", "dsampler runs transcript 3f9c2a71b0de | dsampler verify -");
        SetAction(Run);
    }

    private static string Describe(Transcript transcript)
    {
        var draws = SafeText.Counted(transcript.Samples.Count, "draw");
        var answers = SafeText.Counted(transcript.Answers.Count, "answer");
        var settings = transcript.Settings;
        var distinct = settings.Distinct ? ", with no item drawn twice" : "";
        var orders = settings.BothOrders ? ", each pair asked both ways round" : "";
        return $"Verified: seed {transcript.Seed} and {answers} give {draws} among {transcript.Items.Count:N0} items"
            + $"{distinct}{orders}.{EarlyEnd(transcript)}\n"
            + "That does not show who gave the answers, nor that the seed was fixed before them.";
    }

    private static string Describe(PollTranscript poll)
    {
        var winners = SafeText.Counted(poll.Samples.Count, "winner");
        var answers = SafeText.Counted(poll.Answers.Count, "answer");
        var voters = SafeText.Counted(poll.Answers.DistinctBy(answer => answer.Voter).Count(), "voter");
        return $"Verified: the seed and {answers} from {voters} give {winners} among {poll.Items.Count:N0} items.{EarlyEnd(poll)}\n"
            + $"The seed's hash is {poll.SeedHash}.\n"
            + "If the poll showed that hash while it was open, the seed was fixed before the votes. Nothing here shows who voted.";
    }

    private static string EarlyEnd(ITranscript transcript) =>
        transcript.Status == RunStatus.Completed ? "" : $" The run ended early: {Words.Of(transcript.Status)}.";

    private int Run(ParseResult parsed)
    {
        var transcript = Verifier.Verify(parsed.GetRequiredValue(_transcript));
        using (var output = StandardOutput.Open())
        {
            foreach (var item in transcript.Samples)
                output.WriteLine(SafeText.ForTerminal(item));
        }

        Console.Error.WriteLine(transcript is PollTranscript poll ? Describe(poll) : Describe((Transcript)transcript));
        return ExitCode.Done;
    }
}
