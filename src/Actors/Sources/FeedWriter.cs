using System.Collections.Immutable;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Randomness;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Sources;

/// <summary>
/// Gives comparisons their positions and items their ids, and stores a group of requests in one transaction.
/// After a failed write it is of no more use, since the store may or may not have the group.
/// </summary>
internal sealed class FeedWriter(IRunStore store, Claimed run)
{
    /// <summary>A push is refused while this many comparisons wait for the workers.</summary>
    public const int Backlog = 2_000_000;

    private readonly RunSpec _spec = run.View.Spec;
    private Dictionary<string, int>? _ids;

    public FeedState Feed { get; private set; } = run.View.Feed;

    public ImmutableList<string> Names { get; private set; } = run.Names;

    private Dictionary<string, int> Ids => _ids ??= Names.Index().ToDictionary(name => name.Item, name => name.Index);

    /// <summary>One answer for each request: a reply, or for a change of items the event that the supervisor is to record.</summary>
    public object[] Write(IReadOnlyList<IRunRequest> requests, RunProgress progress)
    {
        var (before, keys) = (Feed, requests.OfType<Push>().Select(push => push.Key).OfType<string>().ToHashSet());
        var group = new Group(progress, store.FindReceipts(_spec.Id, keys).ToDictionary(receipt => receipt.Key));
        object[] answers =
        [
            .. requests.Select(request =>
                request switch
                {
                    Push push => Add(push, group),
                    ChooseItems choose => Choose(choose.Items, progress),
                    _ => Close(),
                }
            ),
        ];

        if (Feed != before || group.NewReceipts.Count > 0)
            store.Append(
                run.Term,
                new Addition(
                    Feed,
                    group.Block.Build(),
                    Names.GetRange(before.Input.ItemCount, Names.Count - before.Input.ItemCount),
                    group.NewReceipts
                )
            );
        return answers;
    }

    private static Refusal Ended() => new(RefusalKind.Conflict, "The run has ended. Start a new one.");

    private object Add(Push push, Group group)
    {
        if (push.Key is not null && group.Receipts.TryGetValue(push.Key, out var earlier))
        {
            return earlier.Digest == push.Digest
                ? new Receipt(earlier.Accepted, earlier.Skipped, Replayed: true)
                : new Refusal(
                    RefusalKind.Invalid,
                    "This Idempotency-Key was used before with a different body. Give each batch a key of its own."
                );
        }

        var stored = Feed.Marks.Find(mark => mark.Source == push.Mark?.Source);
        if (
            stored is not null
            && push.Mark!.Position <= stored.Position
            && push.Batch.Rows.Count + push.Batch.Skipped > 0
        )
            return new Receipt(0, 0, Replayed: true);
        if ((Refuse(push, group.Progress) ?? Register(push.Batch.Names)) is { } refusal)
            return refusal;

        var accepted = Pack(push.Batch, group.Block);
        Feed = new FeedState(
            Feed.Input with
            {
                Available = Feed.Input.Available + accepted,
                Skipped = Feed.Input.Skipped + push.Batch.Skipped,
            },
            stored is null ? Feed.Marks : Feed.Marks.Replace(stored, push.Mark!)
        );
        if (push.Key is not null)
            group.NewReceipts.Add(
                group.Receipts[push.Key] = new StoredReceipt(push.Key, push.Digest, accepted, push.Batch.Skipped)
            );
        return new Receipt(accepted, push.Batch.Skipped);
    }

    private Refusal? Refuse(Push push, RunProgress progress)
    {
        if (_spec.Kind != InputKind.Feed)
            return new Refusal(
                RefusalKind.Conflict,
                "This run has its own source of comparisons. Start one with the source \"push\"."
            );
        if (Feed.Input.Closed)
            return new Refusal(RefusalKind.Conflict, "The run's input is closed. Start a new run.");
        if (progress.Status != RunStatus.Running)
            return Ended();
        return Feed.Input.Available - progress.Committed >= Backlog && push.Batch.Rows.Count > 0 ? Source.Behind : null;
    }

    private Refusal? Register(string[] names)
    {
        string[] added = [.. names.Where(name => !Ids.ContainsKey(name)).Distinct()];
        if (added.Length == 0)
            return null;
        if (_spec.Kind != InputKind.Feed)
            return new Refusal(
                RefusalKind.Invalid,
                $"The run's input has no item named '{added[0]}'. Choose among the items of its estimate."
            );
        if (Names.Count + added.Length > Limits.Items)
            return new Refusal(
                RefusalKind.Invalid,
                $"The run would have more than {Limits.Items:N0} items, which is the limit."
            );

        foreach (var name in added)
            Ids.Add(name, Ids.Count);
        Names = Names.AddRange(added);
        Feed = Feed with { Input = Feed.Input with { ItemCount = Names.Count } };
        return null;
    }

    /// <summary>Adds a batch to a block under the run's ids, and returns how many comparisons it became.</summary>
    private int Pack(FeedBatch batch, BlockBuilder block)
    {
        var before = block.Count;
        var rows = Renumbering.Apply(batch.Rows, [.. batch.Names.Select(name => Ids[name])]);
        if (batch.IsRanking is null)
        {
            block.Add(rows);
            return rows.Count;
        }

        // Each ranking's coins are keyed by its position, so that where a batch ends changes no sample.
        var expander = new RowExpander(
            new ComparisonTable(Names.Count, rows, null, batch.IsRanking),
            _spec.Settings.Method
        );
        for (var row = 0; row < rows.Count; row++)
        {
            var random = Xoshiro.For(_spec.Settings.Seed, Purpose.Shuffle, Feed.Input.Available + block.Count - before);
            block.Add(expander.Expand([row], rows[row].Length, ref random));
        }

        return block.Count - before;
    }

    private object Choose(string[] items, RunProgress progress)
    {
        if (progress.Status != RunStatus.Running)
            return Ended();
        return Register(items)
            ?? (object)
                new ItemsChosen(
                    new ItemChoice(
                        [.. items.Select(item => Ids[item]).Distinct().Order()],
                        _spec.AdmitsNewItems ? Names.Count : ItemChoice.Nobody
                    )
                );
    }

    private object Close()
    {
        if (_spec.Kind == InputKind.Simulator)
            return new Refusal(RefusalKind.Conflict, "A simulator has no end to its input. Cancel the run instead.");
        Feed = Feed with { Input = Feed.Input with { Closed = true } };
        return new Done();
    }

    private sealed record Group(RunProgress Progress, Dictionary<string, StoredReceipt> Receipts)
    {
        public BlockBuilder Block { get; } = new();

        public List<StoredReceipt> NewReceipts { get; } = [];
    }
}
