using System.Collections.Immutable;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;

namespace DistributedSampler.Actors.Asking;

/// <summary>
/// Has the source store events, and give the sender a reply once these and all before them are durable.
/// </summary>
/// <param name="Events">May be empty, to wait for the earlier ones alone.</param>
/// <param name="Ending">The log's length with them.</param>
/// <param name="Reply">What came of them.</param>
internal sealed record StoreEvents(AskingEvent[] Events, long Ending, object Reply) : IRunRequest;

/// <summary>
/// Stores an asking run's leases and answers, a group in one transaction. After a failed write it is of no more use,
/// since the store may or may not have the group.
/// </summary>
internal sealed class AnswerWriter(IAskingStore store, Claimed run) : IInputWriter
{
    public FeedState Feed { get; private set; } = run.View.Feed;

    public ImmutableList<string> Names => run.Names;

    public Refusal Interrupted => Refusals.AskingInterrupted;

    public object[] Write(IReadOnlyList<IRunRequest> requests, RunProgress progress)
    {
        var group = requests.Cast<StoreEvents>().ToList();
        AskingEvent[] events = [.. group.SelectMany(request => request.Events)];
        if (events.Length > 0)
        {
            StoredAnswer[] answers = [.. events.Select(AnswerOf).OfType<StoredAnswer>()];
            Feed = With(Feed, answers);
            if (events.Any(happened => happened.Kind == AskingEventKind.Closed))
                Feed = Feed with { Input = Feed.Input with { Closed = true } };
            store.Append(run.Term, new AskingAddition(Feed, answers, events, group[^1].Ending));
        }

        return [.. group.Select(request => request.Reply)];
    }

    /// <summary>The input after more answers. As in a feed, ties count as skipped.</summary>
    public static FeedState With(FeedState feed, IReadOnlyCollection<StoredAnswer> answers)
    {
        var ties = answers.Count(answer => answer.Verdict == Verdict.Tie);
        var input = feed.Input with
        {
            Available = feed.Input.Available + answers.Count - ties,
            Skipped = feed.Input.Skipped + ties,
        };
        return feed with { Input = input };
    }

    private static StoredAnswer? AnswerOf(AskingEvent happened) =>
        happened.Kind is AskingEventKind.Answered or AskingEventKind.AnsweredLate or AskingEventKind.Voted
            ? new StoredAnswer(happened.Question, happened.Verdict, happened.Kind == AskingEventKind.AnsweredLate)
            {
                Voter = happened.Voter,
                IsVote = happened.Kind == AskingEventKind.Voted,
            }
            : null;
}
