using Akka.Actor;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Actors.Sources;

/// <summary>Reads one message, or throws <see cref="InvalidInputException"/>.</summary>
/// <param name="body">The message.</param>
/// <param name="notify">Hears how it was read, and any doubt about that.</param>
internal delegate FeedBatch MessageParser(byte[] body, Action<Fault> notify);

/// <summary>
/// Takes one feed's messages into a run. The mark is stored in the same transaction as the comparisons, so each
/// message counts once whichever side crashes. Its methods return false once the run takes no more input.
/// </summary>
/// <param name="stored">The mark that the store has.</param>
/// <param name="run">The run's actor.</param>
/// <param name="parse">Reads its messages.</param>
/// <param name="log">Hears of each mark that is stored.</param>
/// <param name="findEnd">Gives <see cref="End"/>.</param>
internal sealed class FeedIntake(FeedMark stored, IActorRef run, MessageParser parse, FeedLog log, Func<long?> findEnd)
{
    private static readonly FeedBatch NoRows = new([], Block.Empty, null, 0);

    /// <summary>How far the feed has been read and stored.</summary>
    public FeedMark Mark { get; private set; } = stored;

    /// <summary>Null until the run is closed. The feed then reads up to here, and calls <see cref="Finish"/>.</summary>
    public long? End => findEnd();

    /// <summary>
    /// Stores messages together, and ends any problem. One that cannot be read or taken is counted and passed over.
    /// </summary>
    public async Task<bool> Take(IReadOnlyList<FeedMessage> messages, CancellationToken stop)
    {
        var batches = new List<FeedBatch>();
        var next = Mark with { Problem = null };
        foreach (var message in messages)
            next = Parse(message, After(next, message), batches);

        var refusal = await Store(Renumbering.Join(batches), next, stop);
        if (refusal is not { Kind: RefusalKind.Invalid })
            return refusal is null;
        if (messages is [var only])
            return await MoveTo(WithMalformed(After(Mark, only), refusal.Detail), stop);

        // The run refuses a batch whole, which must not cost the sound messages in it.
        var half = messages.Count / 2;
        return await Take([.. messages.Take(half)], stop) && await Take([.. messages.Skip(half)], stop);
    }

    /// <summary>Stores a mark with no messages, as when the feed changed while nobody read it.</summary>
    public async Task<bool> MoveTo(FeedMark mark, CancellationToken stop) => await Store(NoRows, mark, stop) is null;

    /// <summary>Shows in the run's status why the feed cannot be read for now.</summary>
    public Task<bool> Report(string problem, CancellationToken stop) => MoveTo(Mark with { Problem = problem }, stop);

    /// <summary>Says that the feed has no more before its end. Whatever it had there at the close is lost.</summary>
    public Task Finish(CancellationToken stop)
    {
        var unread = End is { } end and not FeedEnd.Unknown ? Math.Max(0, end - Mark.Position) : 0;
        return MoveTo(Mark with { Problem = null, Lost = Mark.Lost + unread, IsDrained = true }, stop);
    }

    private static FeedMark After(FeedMark mark, FeedMessage message) =>
        mark with
        {
            Position = message.Position,
            Checkpoint = message.Checkpoint,
            Lost = mark.Lost + message.LostBefore,
        };

    private static FeedMark WithMalformed(FeedMark mark, string cause) =>
        mark with
        {
            Malformed = mark.Malformed + 1,
            LastMalformed = $"Sequence {mark.Position}: {cause}",
        };

    /// <summary>Adds a message's rows to the batches, and notes in its mark whatever is wrong with it.</summary>
    private FeedMark Parse(FeedMessage message, FeedMark mark, List<FeedBatch> batches)
    {
        if (message.Body.Length == 0)
            return WithMalformed(mark, "the message is empty. Send CSV with its header, or JSON.");

        var notices = new List<Fault>();
        try
        {
            batches.Add(parse(message.Body, notices.Add));
        }
        catch (InvalidInputException error)
        {
            return WithMalformed(mark, error.Fault.In(Vocabulary.None));
        }

        var warnings = notices.Where(notice => notice.IsWarning).Select(notice => notice.In(Vocabulary.None));
        return string.Join(' ', warnings) is { Length: > 0 } doubt
            ? mark with
            {
                Doubtful = mark.Doubtful + 1,
                LastWarning = $"Sequence {mark.Position}: {doubt}",
            }
            : mark;
    }

    private async Task<Refusal?> Store(FeedBatch batch, FeedMark next, CancellationToken stop)
    {
        if (next != Mark && await FeedClient.Push(run, new Push(batch) { Mark = next }, stop) is { } refusal)
            return refusal;

        Mark = next;
        log.Note(next);
        return null;
    }
}
