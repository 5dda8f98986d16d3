using System.Collections.Immutable;
using System.IO.Pipelines;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Formats.Asking;
using DistributedSampler.Node.Application.Asking;

namespace DistributedSampler.Node.Application.Runs.Asking;

/// <summary>The transcript of a run that has ended, copied from the store a page at a time.</summary>
internal sealed class RunTranscript(RunGateway runs, RunView run)
{
    private const int EntriesInPage = 4096;

    public static async Task<RunTranscript> Of(RunGateway runs, string id)
    {
        var run = await Judging.RequireAsking(runs, id);

        // One that was cancelled while paused may owe draws to its last answers or to its close, and releases them
        // as it wakes.
        if (run is { Progress.Status: RunStatus.Cancelled } and ({ Backlog: > 0 } or { Feed.Input.Closed: true }))
        {
            await runs.Learned(run);
            run = await runs.Stored(id);
        }

        if (run.Progress.Status != RunStatus.Running)
            return new RunTranscript(runs, run);
        var remedy = run.Spec.Poll is null
            ? "Answer its questions, or cancel it."
            : "Close the poll, and let its draw finish.";
        throw new RejectedException(
            Rejection.Conflict,
            "The run is still running, so it has no transcript yet.",
            remedy
        );
    }

    public async Task WriteTo(PipeWriter output, CancellationToken cancel)
    {
        var names = runs.Names(run);
        var writer = new TranscriptWriter(output);
        using var checksum = run.Spec.Poll is null ? null : new AnswerChecksum();
        if (run.Spec.Poll is null)
            writer.Begin(run.Spec.ToAskSettings(), names);
        else
            BeginPoll(writer, names);

        // A late answer is no part of the draw, and a question that had one may have another.
        var inTime = runs.Store.Asking.ReadAnswers(run.Spec.Id).Where(answer => !answer.IsLate);
        foreach (var page in inTime.Chunk(EntriesInPage))
        {
            foreach (var answer in page)
            {
                if (checksum is null)
                    writer.Add(answer.Question, answer.Verdict, names);
                else
                    AddToPoll(writer, answer, names, checksum);
            }

            await output.FlushAsync(cancel);
        }

        writer.BeginSamples(run.Progress.Status, checksum?.Value);
        for (var written = 0L; written < run.Progress.SampleCount; written += EntriesInPage)
        {
            var page = runs.Store.ReadSamples(run.Spec.Id, written, EntriesInPage);
            if (page.Count == 0)
                throw new RejectedException(Rejection.NotFound, "The run was deleted while its transcript was read.");
            foreach (var item in page.SelectMany(batch => batch.Items))
                writer.AddSample(names[item]);
            await output.FlushAsync(cancel);
        }

        writer.End();
        await output.FlushAsync(cancel);
    }

    private static void AddToPoll(
        TranscriptWriter writer,
        StoredAnswer stored,
        ImmutableList<string> names,
        AnswerChecksum checksum
    )
    {
        var (id, first, second) = stored.Question;
        var answer = new PollAnswer(id, names[first], names[second], stored.Verdict, stored.Voter, !stored.IsVote);
        writer.Add(answer);
        checksum.Add(answer);
    }

    private void BeginPoll(TranscriptWriter writer, ImmutableList<string> names)
    {
        var settings = run.Spec.ToPollSettings();
        writer.Begin(
            PollTranscript.PollKind,
            names,
            ("name", run.Spec.Name),
            ("seed", settings.Seed.Text),
            ("seed_hash", settings.Seed.Hash),
            ("settings", new PollTranscriptSettings(settings.Version, settings.Winners, settings.QuestionsPerVoter)),
            ("closed", run.Feed.Input.Closed)
        );
    }
}
