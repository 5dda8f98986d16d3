using System.Collections.Immutable;
using System.Data.Common;
using Akka.Actor;
using Dapper;
using DistributedSampler.Contracts;
using DistributedSampler.Contracts.Encoding;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Storage;

/// <summary>
/// Runs in SQLite or PostgreSQL. Every write of an owner first proves, in the same transaction, that its term is the
/// latest.
/// </summary>
internal sealed class SqlStore(Database database) : IRunStore
{
    public const int ReceiptDays = 7;

    private long _deletions;

    public Database Database => database;

    /// <summary>How many runs this process has deleted.</summary>
    public long Deletions => Interlocked.Read(ref _deletions);

    public IAskingStore Asking => new SqlAskingStore(this);

    public bool Create(RunSpec spec, RunInput input, IReadOnlyList<string> names, IComparisonSource? upload = null) =>
        Create(spec, input, names, upload, NamedSides.Empty);

    /// <summary>Stores a new run with the ties and sides of its upload. False when the id is taken.</summary>
    public bool Create(
        RunSpec spec,
        RunInput input,
        IReadOnlyList<string> names,
        IComparisonSource? upload,
        NamedSides sides
    )
    {
        var comparisons = upload is null ? [] : ComparisonRows.Pack(spec.Id, upload, 0, input.Available);
        var sideRow = SideCodec.Encode(new SideRange(0, 0, sides));
        return Create(spec, input, names, InsertInput);

        void InsertInput(DbConnection connection)
        {
            ComparisonRows.Insert(connection, comparisons);

            // No node serves the run of a command, so nobody could ask for its ties.
            // A node of format 1 would store a feed's batches without them.
            if (spec is { LocalInput: null } and not { Kind: InputKind.Feed, Format: 1 })
                SideRows.Begin(connection, spec.Id, sideRow);
        }
    }

    /// <summary>Stores a new run, and whatever else it starts with. False when the id is taken.</summary>
    public bool Create(RunSpec spec, RunInput input, IReadOnlyList<string> names, Action<DbConnection> insertRest) =>
        database.Write(connection =>
        {
            if (!RunRows.Insert(connection, spec, input))
                return false;
            Schema.RaiseTo(connection, spec.Format);
            ItemRows.InsertNames(connection, spec.Id, 0, names);
            insertRest(connection);
            return true;
        });

    public RunView? Find(string runId) => database.Read(connection => RunRows.Find(connection, runId));

    public RunView? FindEvenIfDamaged(string runId) =>
        database.Read(connection => RunRows.FindEvenIfDamaged(connection, runId));

    /// <summary>The runs that nodes serve, newest first, the damaged ones too.</summary>
    public IReadOnlyList<RunView> List(long offset, int limit) =>
        database.Read(connection => RunRows.ListServed(connection, offset, limit));

    public IReadOnlyList<string> ListAwake() => database.Read(RunRows.ListAwake);

    public ImmutableList<string> ReadNames(string runId) =>
        database.Read(connection => ItemRows.ReadNames(connection, runId));

    /// <summary>The item set of a sampling epoch. Only changes of the set are stored.</summary>
    public int[]? ReadEpoch(string runId, int number) =>
        database.Read(connection => ItemRows.ReadSet(connection, runId, number));

    public Claimed Claim(string runId, string node) =>
        database.Write(connection =>
        {
            var recordTakeover = $"""
                INSERT INTO takeovers SELECT {database.Now}, id, node, @node FROM all_runs
                WHERE id = @runId AND awake = 1 AND term > 0 AND node <> @node
                """;
            connection.Execute(recordTakeover, new { runId, node });
            var term = RunRows.RaiseTerm(connection, runId, node);
            return new Claimed(term, RunRows.Find(connection, runId)!, ItemRows.ReadNames(connection, runId));
        });

    public IReadOnlyList<StoredReceipt> FindReceipts(string runId, IReadOnlyCollection<string> keys)
    {
        if (keys.Count == 0)
            return [];

        var isAmongKeys = database.IsSqlite ? "IN @keys" : "= ANY(@keys)";
        var select = $"SELECT key, digest, accepted, skipped FROM receipts WHERE run = @runId AND key {isAmongKeys}";
        var parameters = new { runId, keys = keys.ToArray() };
        return database.Read(connection => connection.Query<StoredReceipt>(select, parameters).AsList());
    }

    public void Append(Term term, Addition addition)
    {
        var input = addition.Feed.Input;
        var count = addition.Comparisons.Count;
        var source = new BlockSource(addition.Comparisons);
        var comparisons = ComparisonRows.Pack(term.RunId, source, input.Available - count, count);
        var sideRow = SideRows.Pack(addition.Batches, input.Available - count, input.Available);
        var firstNewId = input.ItemCount - addition.NewNames.Count;
        database.Write(connection =>
        {
            RunRows.Update(connection, term, "feed", Wire.Encode(addition.Feed));
            ItemRows.InsertNames(connection, term.RunId, firstNewId, addition.NewNames);
            ComparisonRows.Insert(connection, comparisons);
            if (sideRow is not null)
                SideRows.Append(connection, term.RunId, sideRow);
            InsertReceipts(connection, term.RunId, addition.Receipts);
        });
    }

    public Block? ReadComparisons(string runId, long start, int count) =>
        ComparisonRows.Read(database, runId, start, count);

    public void Release(Term term, Release release)
    {
        var samples = SampleRows.Pack(term.RunId, release.Samples);
        var itemSets = release.Epochs.Select(epoch => new ItemSetRow(epoch.Number, epoch.Items));
        database.Write(connection =>
        {
            RunRows.Update(connection, term, "progress", Wire.Encode(release.Progress));
            SampleRows.Insert(connection, samples);
            ItemRows.InsertSets(connection, term.RunId, itemSets);
            ComparisonRows.DeleteUpTo(connection, term.RunId, release.Progress.Committed);
        });
    }

    public IReadOnlyList<SampleBatch> ReadSamples(string runId, long after, int limit) =>
        SampleRows.Read(database, runId, after, limit);

    public void SaveOutbox(Term term, Outbox outbox) =>
        database.Write(connection => RunRows.Update(connection, term, "outbox", Wire.Encode(outbox)));

    public void MarkAtRest(Term term) => database.Write(connection => RunRows.Update(connection, term, "awake", 0));

    public IJournal OpenJournal(IActorContext context, string runId) => new SqlJournal(context, database, runId);

    /// <summary>
    /// For a run whose actors cannot record the request, as when the disk is full or a row is damaged.
    /// </summary>
    public void Cancel(string runId) => database.WriteEvenIfFull(connection => RunRows.Cancel(connection, runId));

    public void Delete(string runId)
    {
        RunDeletion.Delete(database, runId);
        Interlocked.Increment(ref _deletions);
    }

    public void ForgetOldReceipts()
    {
        var delete = $"DELETE FROM receipts WHERE created < (SELECT {database.Now} - @age)";
        var age = (long)TimeSpan.FromDays(ReceiptDays).TotalMilliseconds;
        database.Write(connection => connection.Execute(delete, new { age }));
    }

    private void InsertReceipts(DbConnection connection, string runId, IEnumerable<StoredReceipt> receipts)
    {
        var insert = $"INSERT INTO receipts VALUES (@runId, @Key, @Digest, @Accepted, @Skipped, {database.Now})";
        var rows = receipts.Select(receipt => new
        {
            runId,
            receipt.Key,
            receipt.Digest,
            receipt.Accepted,
            receipt.Skipped,
        });
        connection.Execute(insert, rows);
    }
}
