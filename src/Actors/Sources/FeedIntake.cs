using Akka.Actor;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;

namespace DistributedSampler.Actors.Sources;

/// <summary>
/// Takes one feed's messages into a run. The mark is stored in the same transaction as the comparisons, so each
/// message counts once whichever side crashes. Its methods return false once the run takes no more input.
/// </summary>
/// <param name="stored">The mark that the store has.</param>
/// <param name="run">The run's actor.</param>
/// <param name="parse">Reads one message, or throws <see cref="InvalidInputException"/>.</param>
internal sealed class FeedIntake(FeedMark stored, IActorRef run, Func<byte[], FeedBatch> parse)
{
    private static readonly FeedBatch NoRows = new([], Block.Empty, null, 0);

    /// <summary>How far the feed has been read and stored.</summary>
    public FeedMark Mark { get; private set; } = stored;

    /// <summary>Stores messages together. One that cannot be read is counted and passed over.</summary>
    public Task<bool> Take(IEnumerable<FeedMessage> messages, CancellationToken stop)
    {
        var batches = new List<FeedBatch>();
        var next = Mark;
        foreach (var message in messages)
        {
            next = next with
            {
                Position = message.Position,
                Checkpoint = message.Checkpoint,
                Lost = next.Lost + message.LostBefore,
            };
            try
            {
                batches.Add(Parse(message.Body));
            }
            catch (InvalidInputException error)
            {
                next = WithMalformed(next, 1, error.Message);
            }
        }

        return Store(Renumbering.Join(batches), next, stop);
    }

    /// <summary>Stores a mark with no messages, as when the feed changed while nobody read it.</summary>
    public Task<bool> MoveTo(FeedMark mark, CancellationToken stop) => Store(NoRows, mark, stop);

    /// <summary>Shows in the run's status why the feed cannot be read for now.</summary>
    public Task<bool> Report(string problem, CancellationToken stop) => MoveTo(Mark with { Problem = problem }, stop);

    private static FeedMark WithMalformed(FeedMark mark, long messages, string cause) =>
        mark with
        {
            Malformed = mark.Malformed + messages,
            LastMalformed = $"Sequence {mark.Position}: {cause}",
        };

    private FeedBatch Parse(byte[] body)
    {
        if (body.Length == 0)
            throw new InvalidInputException("the message is empty. Send CSV with its header, or JSON.");
        return parse(body);
    }

    private async Task<bool> Store(FeedBatch batch, FeedMark next, CancellationToken stop)
    {
        if (next == Mark)
            return true;

        var refusal = await FeedClient.Push(run, new Push(batch) { Mark = next }, stop);
        if (refusal is { Kind: RefusalKind.Invalid })
        {
            var inBatch = next.Position - Mark.Position;
            var countedAlready = next.Malformed - Mark.Malformed;
            return await MoveTo(WithMalformed(next, inBatch - countedAlready, refusal.Detail), stop);
        }

        Mark = next;
        return refusal is null;
    }
}
