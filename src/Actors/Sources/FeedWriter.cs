using System.Collections.Immutable;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Guarantees;
using DistributedSampler.Core.Randomness;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Sources;

/// <summary>
/// Gives comparisons their positions and items their ids, and stores a group of requests in one transaction.
/// After a failed write it is of no more use, since the store may or may not have the group.
/// </summary>
internal sealed class FeedWriter(IRunStore store, Claimed run) : IInputWriter
{
    /// <summary>A push is refused while this many comparisons wait for the workers.</summary>
    public const int Backlog = 2_000_000;

    private readonly RunSpec _spec = run.View.Spec;
    private Dictionary<string, int>? _ids;

    public FeedState Feed { get; private set; } = run.View.Feed;

    public ImmutableList<string> Names { get; private set; } = run.Names;

    public Refusal Interrupted => Refusals.Interrupted;

    private Dictionary<string, int> Ids => _ids ??= Names.Index().ToDictionary(name => name.Item, name => name.Index);

    /// <summary>For a change of items, the reply is the event that the supervisor is to record.</summary>
    public object[] Write(IReadOnlyList<IRunRequest> requests, RunProgress progress)
    {
        var before = Feed;
        var keys = requests.OfType<Push>().Select(push => push.Key).OfType<string>().ToHashSet();
        var receipts = store.FindReceipts(_spec.Id, keys).ToDictionary(receipt => receipt.Key);
        var group = new Group(progress, receipts);
        object[] replies = [.. requests.Select(request => Apply(request, group))];

        if (Feed != before || group.NewReceipts.Count > 0)
        {
            var newNames = Names.GetRange(before.Input.ItemCount, Names.Count - before.Input.ItemCount);
            var addition = new Addition(Feed, group.Block.Build(), newNames, group.NewReceipts);
            store.Append(run.Term, addition with { Batches = group.Batches });
        }

        return replies;
    }

    private object Apply(IRunRequest request, Group group) =>
        request switch
        {
            Push push => Add(push, group),
            ChooseItems choose => Choose(choose.Items, group.Progress),
            CloseInput close => Close(close.Ends),
            _ => Refusals.DoesNotAsk,
        };

    private object Add(Push push, Group group)
    {
        if (push.Key is not null && group.Receipts.TryGetValue(push.Key, out var earlier))
        {
            if (!push.Repeats(earlier.Digest))
                return Refusals.KeyReused;
            return new Receipt(earlier.Accepted, earlier.Skipped, Replayed: true);
        }

        var storedMark = Feed.Marks.Find(mark => mark.Source == push.Mark?.Source);
        var hasRows = push.Batch.Rows.Count + push.Batch.Skipped > 0;
        if (storedMark is not null && hasRows && push.Mark!.Position <= storedMark.Position)
            return new Receipt(0, 0, Replayed: true);

        var refusal = Refuse(push, group.Progress) ?? Register(push.Batch.Names);
        if (refusal is not null)
            return refusal;

        var accepted = Pack(push.Batch, group.Block);
        group.Batches.Add(push.Batch);
        var input = Feed.Input with
        {
            Available = Feed.Input.Available + accepted,
            Skipped = Feed.Input.Skipped + push.Batch.Skipped,
        };
        var marks = storedMark is null
            ? Feed.Marks
            : Feed.Marks.Replace(storedMark, push.Mark! with { End = storedMark.End });
        var arrival = new Arrival(DateTimeOffset.UtcNow, input.Available + input.Skipped);
        Feed = new FeedState(input, marks)
        {
            WasSorted = Feed.WasSorted || SortedOrder.IsEvidentIn(push.Batch.Rows),
            Arrivals = hasRows ? Arrivals.After(Feed.Arrivals, arrival) : Feed.Arrivals,
        };
        if (push.Mark is { IsDrained: true })
            CloseIfDrained();
        if (push.Key is not null)
        {
            var receipt = new StoredReceipt(push.Key, push.Digest, accepted, push.Batch.Skipped);
            group.Receipts[push.Key] = receipt;
            group.NewReceipts.Add(receipt);
        }

        return new Receipt(accepted, push.Batch.Skipped);
    }

    private Refusal? Refuse(Push push, RunProgress progress)
    {
        if (_spec.Kind != InputKind.Feed)
            return Refusals.HasOwnSource;
        if (push.Mark is null ? Feed.IsClosed : Feed.Input.Closed)
            return Refusals.InputClosed;
        if (progress.Status != RunStatus.Running)
            return Refusals.Ended;

        var isBehind = Feed.Input.Available - progress.Committed >= Backlog;
        return isBehind && push.Batch.Rows.Count > 0 ? Refusals.Behind : null;
    }

    /// <summary>Gives new names their ids, unless there is a reason to refuse them.</summary>
    private Refusal? Register(string[] names)
    {
        string[] added = [.. names.Where(name => !Ids.ContainsKey(name)).Distinct()];
        if (added.Length == 0)
            return null;
        if (_spec.Kind != InputKind.Feed)
            return Refusals.NoSuchItem(added[0]);
        if (Names.Count + added.Length > Limits.Items)
            return Refusals.TooManyItems;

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
        var table = new ComparisonTable(Names.Count, rows, null, batch.IsRanking);
        var expander = new RowExpander(table, _spec.Settings.Method);
        for (var row = 0; row < rows.Count; row++)
        {
            var position = Feed.Input.Available + block.Count - before;
            var random = Xoshiro.For(_spec.Settings.Seed, Purpose.Shuffle, position);
            block.Add(expander.Expand([row], rows[row].Length, ref random));
        }

        return block.Count - before;
    }

    private object Choose(string[] items, RunProgress progress)
    {
        if (progress.Status != RunStatus.Running)
            return Refusals.Ended;
        if (Register(items) is { } refusal)
            return refusal;

        int[] required = [.. items.Select(item => Ids[item]).Distinct().Order()];
        var admitFrom = _spec.AdmitsNewItems ? Names.Count : ItemChoice.Nobody;
        return new ItemsChosen(new ItemChoice(required, admitFrom));
    }

    /// <summary>Pushes are refused from now on. The input ends once each feed has been read up to its end.</summary>
    private object Close(FeedEnd[] ends)
    {
        if (_spec.Kind == InputKind.Simulator)
            return Refusals.SimulatorHasNoEnd;
        if (Feed.IsClosed)
            return new Done();

        FeedMark WithEnd(FeedMark mark) =>
            mark with
            {
                End = Array.Find(ends, end => end.Source == mark.Source)?.Position ?? FeedEnd.Unknown,
            };
        Feed = Feed with { Marks = Feed.Marks.ConvertAll(WithEnd) };
        CloseIfDrained();
        return new Done();
    }

    private void CloseIfDrained()
    {
        if (Feed.Marks.TrueForAll(mark => mark.IsDrained))
            Feed = Feed with { Input = Feed.Input with { Closed = true } };
    }

    private sealed record Group(RunProgress Progress, Dictionary<string, StoredReceipt> Receipts)
    {
        public BlockBuilder Block { get; } = new();

        public List<FeedBatch> Batches { get; } = [];

        public List<StoredReceipt> NewReceipts { get; } = [];
    }
}
