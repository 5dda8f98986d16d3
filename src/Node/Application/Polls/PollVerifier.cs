using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Polls;
using DistributedSampler.Formats.Asking;
using DistributedSampler.Node.Application.Asking;

namespace DistributedSampler.Node.Application.Polls;

/// <summary>Deals a poll's pairs again, and repeats its draw.</summary>
internal static class PollVerifier
{
    /// <summary>Why the transcript's winners do not follow from it; null if they do.</summary>
    public static Fault? FindMismatch(PollTranscript transcript)
    {
        var (rules, winners, questions) = transcript.Settings;
        var settings = new PollSettings(transcript.Items.Count, winners, questions, new PollSeed(transcript.Seed))
        {
            Version = rules,
        };
        if (settings.FindProblem() is { } problem)
            return new Fault($"No poll can have its settings. {problem.Cause.ToString()}");
        if (settings.Seed.Hash != transcript.SeedHash)
            return new Fault("Its seed does not have the hash that it gives.");
        return Verifier.CheckNames(transcript, out var ids)
            ?? CheckDraw(transcript, settings, ids)
            ?? CheckAnswers(transcript);
    }

    private static Fault? CheckDraw(PollTranscript transcript, PollSettings settings, Dictionary<string, int> ids)
    {
        List<(Question, Verdict)> Answers(bool afterClose) =>
            [.. transcript.Answers.Where(answer => answer.AfterClose == afterClose).Select(answer => answer.By(ids))];

        var replay = PollReplay.Of(settings, Answers(afterClose: false), transcript.Closed, Answers(afterClose: true));
        string[] drawn = [.. replay.Winners.Select(item => transcript.Items[item])];
        var ended = replay.Status == RunStatus.Running ? RunStatus.Cancelled : replay.Status;
        var wrongEnd = ended == transcript.Status ? null : Verifier.WrongEnd(transcript);
        return replay.Problem ?? Verifier.CompareDraws(transcript.Samples, drawn) ?? wrongEnd;
    }

    private static Fault? CheckAnswers(PollTranscript transcript)
    {
        using var checksum = new AnswerChecksum();
        foreach (var answer in transcript.Answers)
        {
            // Voters look for their own votes by this number.
            if (
                !answer.AfterClose
                && answer.Voter != BallotBox.VoterOf(answer.Id, transcript.Settings.QuestionsPerVoter)
            )
                return new Fault($"Question {answer.Id} was not dealt to voter {answer.Voter}.");
            checksum.Add(answer);
        }

        return checksum.Value == transcript.Checksum
            ? null
            : new Fault("Its answers do not have the checksum that it gives, so some were changed, added or left out.");
    }
}
