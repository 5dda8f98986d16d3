using System.Collections.Immutable;
using System.Data.Common;
using Akka.Actor;
using Dapper;
using DistributedSampler.Contracts;
using DistributedSampler.Contracts.Encoding;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Storage;

/// <summary>Runs in SQLite or PostgreSQL. Every write of an owner first proves, in the same transaction, that its term is the latest.</summary>
internal sealed class SqlStore(Database database) : IRunStore
{
    public const int ReceiptDays = 7;

    private const int ComparisonsInRow = 1 << 16;
    private const int SamplesInRow = 1 << 13;
    private const string SelectRuns = "SELECT spec, feed, progress, outbox, node FROM runs";

    public Database Database => database;

    public bool Create(RunSpec spec, RunInput input, IReadOnlyList<string> names, IComparisonSource? upload = null)
    {
        // Packed before the transaction, which would hold up every other run in SQLite.
        var chunks = upload is null ? [] : Chunks(spec.Id, upload, 0, input.Available);
        return database.Write(connection =>
        {
            var row = new
            {
                id = spec.Id,
                created = spec.Created.UtcTicks,
                served = spec.LocalInput is null ? 1 : 0,
                spec = Wire.Encode(spec),
                feed = Wire.Encode(spec.FirstFeed(input)),
                progress = Wire.Encode(new RunProgress()),
                outbox = Wire.Encode(new Outbox()),
            };
            if (
                connection.Execute(
                    "INSERT INTO runs VALUES (@id, @created, @served, @served, 0, '', @spec, @feed, @progress, @outbox) ON CONFLICT DO NOTHING",
                    row
                ) == 0
            )
                return false;
            Insert(connection, spec.Id, 0, names, chunks);
            return true;
        });
    }

    public RunView? Find(string runId) => database.Read(connection => Find(connection, runId));

    /// <summary>The runs that nodes serve, newest first.</summary>
    public IReadOnlyList<RunView> List(long offset, int limit) =>
        database.Read(connection =>
            Views(
                connection,
                $"{SelectRuns} WHERE served = 1 ORDER BY created DESC, id LIMIT @limit OFFSET @offset",
                new { offset, limit }
            )
        );

    public IReadOnlyList<string> ListAwake() =>
        database.Read(connection => connection.Query<string>("SELECT id FROM runs WHERE awake = 1").AsList());

    public ImmutableList<string> ReadNames(string runId) => database.Read(connection => ReadNames(connection, runId));

    /// <summary>The item set of a sampling epoch. Only changes of the set are stored.</summary>
    public int[]? ReadEpoch(string runId, int number) =>
        database.Read(connection =>
            connection.QueryFirstOrDefault<byte[]>(
                "SELECT items FROM epochs WHERE run = @runId AND number <= @number ORDER BY number DESC LIMIT 1",
                new { runId, number }
            )
                is { } items
                ? RecordCodec.DecodeIds(items)
                : null
        );

    public Claimed Claim(string runId, string node) =>
        database.Write(connection =>
        {
            connection.Execute(
                $"INSERT INTO takeovers SELECT {database.Now}, id, node, @node FROM runs WHERE id = @runId AND awake = 1 AND term > 0 AND node <> @node",
                new { runId, node }
            );
            var term = connection.ExecuteScalar<long?>(
                "UPDATE runs SET term = term + 1, node = @node WHERE id = @runId RETURNING term",
                new { runId, node }
            ) ?? throw new StoreException("The run has been deleted.");
            return new Claimed(new Term(runId, term), Find(connection, runId)!, ReadNames(connection, runId));
        });

    public IReadOnlyList<StoredReceipt> FindReceipts(string runId, IReadOnlyCollection<string> keys) =>
        keys.Count == 0
            ? []
            : database.Read(connection =>
                connection
                    .Query<StoredReceipt>(
                        $"SELECT key, digest, accepted, skipped FROM receipts WHERE run = @runId AND key {(database.IsSqlite ? "IN @keys" : "= ANY(@keys)")}",
                        new { runId, keys = keys.ToArray() }
                    )
                    .AsList()
            );

    public void Append(Term term, Addition addition)
    {
        var (input, block) = (addition.Feed.Input, addition.Comparisons);
        var chunks = Chunks(term.RunId, new BlockSource(block), input.Available - block.Count, block.Count);
        WriteAs(term, "feed = @value", Wire.Encode(addition.Feed), connection =>
        {
            Insert(connection, term.RunId, input.ItemCount - addition.NewNames.Count, addition.NewNames, chunks);
            connection.Execute(
                $"INSERT INTO receipts VALUES (@RunId, @Key, @Digest, @Accepted, @Skipped, {database.Now})",
                addition.Receipts.Select(receipt => new
                {
                    term.RunId,
                    receipt.Key,
                    receipt.Digest,
                    receipt.Accepted,
                    receipt.Skipped,
                })
            );
        });
    }

    public Block? ReadComparisons(string runId, long start, int count)
    {
        var rows = database.Read(connection =>
            connection.Query<(long Start, byte[] Block)>(
                "SELECT start, block FROM comparisons WHERE run = @runId AND ending > @start AND ending < @beyond ORDER BY ending",
                new
                {
                    runId,
                    start,
                    beyond = start + count + ComparisonsInRow,
                }
            )
        );
        return Ranges.OfComparisons(rows.Select(row => (row.Start, RecordCodec.DecodeBlock(row.Block))), start, count);
    }

    public void Release(Term term, Release release)
    {
        var samples = release
            .Samples.GroupBy(batch => batch.Epoch)
            .SelectMany(epoch =>
            {
                var last = epoch.First().First - 1;
                return epoch
                    .SelectMany(batch => batch.Items)
                    .ToArray()
                    .Chunk(SamplesInRow)
                    .Select(items => new
                    {
                        term.RunId,
                        last = last += items.Length,
                        epoch = epoch.Key,
                        items = RecordCodec.EncodeIds(items),
                    });
            })
            .ToList();
        WriteAs(term, "progress = @value", Wire.Encode(release.Progress), connection =>
        {
            connection.Execute("INSERT INTO samples VALUES (@RunId, @last, @epoch, @items)", samples);
            connection.Execute(
                "INSERT INTO epochs VALUES (@RunId, @Number, @items) ON CONFLICT DO NOTHING",
                release.Epochs.Select(epoch => new
                {
                    term.RunId,
                    epoch.Number,
                    items = RecordCodec.EncodeIds(epoch.Items),
                })
            );
            connection.Execute(
                "DELETE FROM comparisons WHERE run = @RunId AND ending <= @Committed",
                new { term.RunId, release.Progress.Committed }
            );
        });
    }

    public IReadOnlyList<SampleBatch> ReadSamples(string runId, long after, int limit)
    {
        var rows = database.Read(connection =>
            connection.Query<(long Last, int Epoch, byte[] Items)>(
                "SELECT last, epoch, items FROM samples WHERE run = @runId AND last > @after AND last < @beyond ORDER BY last",
                new
                {
                    runId,
                    after,
                    beyond = long.CreateSaturating((Int128)after + limit + SamplesInRow),
                }
            )
        );
        return Ranges.OfSamples(
            rows.Select(row => EndingAt(row.Last, row.Epoch, RecordCodec.DecodeIds(row.Items))),
            after,
            limit
        );
    }

    public void SaveOutbox(Term term, Outbox outbox) => WriteAs(term, "outbox = @value", Wire.Encode(outbox));

    public void MarkAtRest(Term term) => WriteAs(term, "awake = @value", 0);

    public IJournal OpenJournal(IActorContext context, string runId) => new SqlJournal(context, database, runId);

    public void Delete(string runId) =>
        database.Write(connection =>
        {
            connection.Execute("DELETE FROM runs WHERE id = @runId", new { runId });
            foreach (var table in (string[])["items", "comparisons", "samples", "epochs", "receipts"])
                connection.Execute($"DELETE FROM {table} WHERE run = @runId", new { runId });
            foreach (var table in (string[])["journal", "snapshot"])
                connection.Execute(
                    $"DELETE FROM {table} WHERE persistence_id = @id",
                    new { id = SqlJournal.PersistenceIdOf(runId) }
                );
        });

    public void ForgetOldReceipts() =>
        database.Write(connection =>
            connection.Execute(
                $"DELETE FROM receipts WHERE created < (SELECT {database.Now} - @age)",
                new { age = (long)TimeSpan.FromDays(ReceiptDays).TotalMilliseconds }
            )
        );

    private static SampleBatch EndingAt(long last, int epoch, int[] items) =>
        new(last + 1 - items.Length, epoch, items);

    private static RunView? Find(DbConnection connection, string runId) =>
        Views(connection, $"{SelectRuns} WHERE id = @runId", new { runId }).FirstOrDefault();

    private static List<RunView> Views(DbConnection connection, string query, object parameters) =>
        [
            .. connection
                .Query<(byte[] Spec, byte[] Feed, byte[] Progress, byte[] Outbox, string Node)>(query, parameters)
                .Select(row => new RunView(
                    Wire.Decode<RunSpec>(row.Spec),
                    Wire.Decode<FeedState>(row.Feed),
                    Wire.Decode<RunProgress>(row.Progress),
                    Wire.Decode<Outbox>(row.Outbox)
                )
                {
                    Node = row.Node,
                }),
        ];

    private static ImmutableList<string> ReadNames(DbConnection connection, string runId) =>
        [
            .. connection
                .Query<byte[]>("SELECT names FROM items WHERE run = @runId ORDER BY first", new { runId })
                .SelectMany(RecordCodec.DecodeNames),
        ];

    private static List<Chunk> Chunks(string runId, IComparisonSource source, long start, long count)
    {
        var chunks = new List<Chunk>();
        for (var offset = 0L; offset < count; offset += ComparisonsInRow)
        {
            var block = source.Read(offset, (int)Math.Min(ComparisonsInRow, count - offset));
            chunks.Add(new Chunk(runId, start + offset + block.Count, start + offset, RecordCodec.EncodeBlock(block)));
        }

        return chunks;
    }

    private static void Insert(
        DbConnection connection,
        string runId,
        int firstName,
        IReadOnlyList<string> names,
        List<Chunk> chunks
    )
    {
        if (names.Count > 0)
            connection.Execute(
                "INSERT INTO items VALUES (@runId, @firstName, @names)",
                new
                {
                    runId,
                    firstName,
                    names = RecordCodec.EncodeNames(names),
                }
            );
        connection.Execute("INSERT INTO comparisons VALUES (@Run, @Ending, @Start, @Block)", chunks);
    }

    private void WriteAs<T>(Term term, string assignment, T value, Action<DbConnection>? rest = null) =>
        database.Write(connection =>
        {
            if (
                connection.Execute(
                    $"UPDATE runs SET {assignment} WHERE id = @RunId AND term = @Number",
                    new
                    {
                        term.RunId,
                        term.Number,
                        value,
                    }
                ) == 0
            )
                throw new StoreException("Another process has taken the run over.");
            rest?.Invoke(connection);
        });

    private sealed record Chunk(string Run, long Ending, long Start, byte[] Block);
}
