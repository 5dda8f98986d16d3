using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Formats.Asking;
using DistributedSampler.Node.Application.Inputs;
using DistributedSampler.Node.Application.Polls;

namespace DistributedSampler.Node.Application.Asking;

/// <summary>
/// Repeats the draws of a transcript, taking nothing from it on trust but its items, settings and answers.
/// </summary>
internal static class Verifier
{
    /// <summary>Reads a transcript, and returns it if its draws follow.</summary>
    /// <exception cref="InvalidInputException">They do not, or it cannot be read.</exception>
    public static ITranscript Verify(string path)
    {
        using var input = InputFiles.Open(path);
        var name = InputFiles.NameOf(path);
        var transcript = TranscriptReader.Read(input, name);
        if (FindMismatch(transcript) is not { } mismatch)
            return transcript;
        throw new Fault($"not verified. {mismatch.Cause}", mismatch.Remedies) { Place = name }.ToException();
    }

    /// <summary>Why the transcript's draws do not follow from it; null if they do.</summary>
    public static Fault? FindMismatch(ITranscript transcript) =>
        transcript switch
        {
            PollTranscript poll => PollVerifier.FindMismatch(poll),
            Transcript { Kind: Transcript.AskKind } asked => CheckAsked(asked),
            _ => new Fault(
                $"This release cannot repeat draws of the kind {SafeText.Quote(transcript.Kind)}.",
                "Use a later release."
            ),
        };

    /// <summary>Gives the items their ids, and checks that the answers name no others.</summary>
    public static Fault? CheckNames(ITranscript transcript, out Dictionary<string, int> ids)
    {
        ids = [];
        foreach (var item in transcript.Items)
        {
            if (!ids.TryAdd(item, ids.Count))
                return new Fault($"The item {SafeText.Quote(item)} is listed twice.");
        }

        foreach (var answer in transcript.Answers)
        {
            if (!ids.ContainsKey(answer.First) || !ids.ContainsKey(answer.Second))
                return new Fault($"The answer to question {answer.Id} names an item that is not listed.");
        }

        return null;
    }

    public static Fault WrongEnd(ITranscript transcript) =>
        new($"It says that the run ended as '{Words.Of(transcript.Status)}', but the answers say otherwise.");

    public static Fault? CompareDraws(IReadOnlyList<string> listed, string[] drawn)
    {
        for (var index = 0; index < Math.Min(listed.Count, drawn.Length); index++)
        {
            if (listed[index] != drawn[index])
            {
                var given = SafeText.Quote(listed[index]);
                return new Fault(
                    $"Draw {index + 1:N0} is listed as {given}, but the answers give {SafeText.Quote(drawn[index])}."
                );
            }
        }

        if (listed.Count > drawn.Length)
            return new Fault(
                $"Draw {drawn.Length + 1:N0} does not follow: the run would have needed other answers to reach it."
            );
        return listed.Count < drawn.Length
            ? new Fault(
                $"Draw {listed.Count + 1:N0} is left out: the answers give {SafeText.Quote(drawn[listed.Count])}."
            )
            : null;
    }

    private static Fault? CheckAsked(Transcript transcript)
    {
        var settings = Transcripts.SettingsOf(transcript);

        // The problem's remedies are for someone who starts a run, so only its cause is passed on.
        if (settings.FindProblem() is { } problem)
            return new Fault($"No run can have its settings. {problem.Cause.ToString()}");
        if (CheckNames(transcript, out var ids) is { } stray)
            return stray;

        var replay = AskReplay.Of(settings, transcript.Answers.Select(answer => answer.By(ids)));
        var drawn = Array.ConvertAll(replay.Draws, draw => transcript.Items[draw.Item]);
        return replay.Problem ?? CompareDraws(transcript.Samples, drawn) ?? CompareEnds(transcript, replay.Status);
    }

    /// <summary>
    /// Questions that were put and never answered can use up a budget, and leave no trace in the answers.
    /// </summary>
    private static Fault? CompareEnds(Transcript transcript, RunStatus replayed)
    {
        var isPossible = (transcript.Status, replayed) switch
        {
            (RunStatus.Completed, _) or (_, RunStatus.Completed) => transcript.Status == replayed,
            (RunStatus.BudgetExhausted, RunStatus.Running) => transcript.Settings.Spare > 0,
            (RunStatus.Running, _) => false,
            _ => true,
        };
        return isPossible ? null : WrongEnd(transcript);
    }
}
