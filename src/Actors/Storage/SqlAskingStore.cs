using System.Data.Common;
using Dapper;
using DistributedSampler.Contracts;
using DistributedSampler.Contracts.Encoding;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Storage;

/// <summary>
/// Asking runs in SQL. Their log is a table of the store's own, so that one transaction can prove the term, add the
/// events and count the answers.
/// </summary>
internal sealed class SqlAskingStore(SqlStore store) : IAskingStore
{
    private const int RowsInPage = 256;

    private Database Database => store.Database;

    public bool Create(RunSpec spec, IReadOnlyList<string> names, IReadOnlyList<string> texts) =>
        Create(spec, names, texts, pictures: []);

    /// <summary>Stores a new poll with its pictures. False when the id is taken.</summary>
    public bool Create(
        RunSpec spec,
        IReadOnlyList<string> names,
        IReadOnlyList<string> texts,
        IEnumerable<Picture> pictures
    )
    {
        var input = new RunInput(0, 0, names.Count, Closed: false);
        var row = new { spec.Id, texts = RecordCodec.EncodeNames(texts) };
        void InsertShown(DbConnection connection)
        {
            connection.Execute("INSERT INTO item_texts VALUES (@Id, @texts)", row);
            PictureRows.Insert(connection, spec.Id, pictures);
        }

        return store.Create(spec, input, names, InsertShown);
    }

    public string[] ReadTexts(string runId)
    {
        var texts = ReadBlob("SELECT texts FROM item_texts WHERE run = @runId", runId);
        if (texts is null)
            throw new StoreException("The run has been deleted.");
        return [.. StoredBlob.Decode("item_texts", texts, RecordCodec.DecodeNames)];
    }

    public void Append(Term term, AskingAddition addition)
    {
        var answerCount = addition.Feed.Input.Available + addition.Feed.Input.Skipped;
        Database.Write(connection =>
        {
            RunRows.Update(connection, term, "feed", Wire.Encode(addition.Feed));
            if (addition.Answers.Length > 0)
                InsertRow(connection, "answers", term, answerCount, new AnswerPage(addition.Answers));
            if (addition.Events.Length > 0)
                InsertRow(connection, "asking_log", term, addition.LogEnding, new AskingEvents(addition.Events));
        });
    }

    public void Release(Term term, AskingRelease release)
    {
        const string ReplaceSnapshot = """
            INSERT INTO asking_snapshots VALUES (@RunId, @state) ON CONFLICT (run) DO UPDATE SET state = excluded.state;
            DELETE FROM asking_log WHERE run = @RunId AND ending <= @Position
            """;
        var samples = SampleRows.Pack(term.RunId, release.Samples);
        var snapshot = release.Snapshot is { } taken
            ? new
            {
                term.RunId,
                taken.Position,
                state = Wire.Encode(taken),
            }
            : null;
        Database.Write(connection =>
        {
            RunRows.Update(connection, term, "progress", Wire.Encode(release.Progress));
            SampleRows.Insert(connection, samples);
            ItemRows.InsertSets(connection, term.RunId, release.ItemSets);
            if (snapshot is not null)
                connection.Execute(ReplaceSnapshot, snapshot);
        });
    }

    public AskingHistory ReadHistory(string runId)
    {
        var state = ReadBlob("SELECT state FROM asking_snapshots WHERE run = @runId", runId);
        var snapshot = state is null
            ? null
            : StoredBlob.Decode("asking_snapshots", state, bytes => Wire.Decode<AskingSnapshot>(bytes));
        var events = ReadAfter("asking_log", runId, snapshot?.Position ?? 0, row =>
            Wire.Decode<AskingEvents>(row).Events
        );
        return new AskingHistory(snapshot, events);
    }

    public IEnumerable<StoredAnswer> ReadAnswers(string runId) =>
        ReadAfter("answers", runId, 0, row => Wire.Decode<AnswerPage>(row).Answers);

    private static void InsertRow(DbConnection connection, string table, Term term, long ending, IWireMessage entries)
    {
        var row = new
        {
            term.RunId,
            ending,
            entries = Wire.Encode(entries),
        };
        connection.Execute($"INSERT INTO {table} VALUES (@RunId, @ending, @entries)", row);
    }

    private object? ReadBlob(string select, string runId) =>
        Database.Read(connection => connection.ExecuteScalar(select, new { runId }));

    /// <summary>The entries after a position, of a table whose rows each hold those up to their ending.</summary>
    private IEnumerable<T> ReadAfter<T>(string table, string runId, long position, Func<byte[], T[]> decode)
    {
        while (ReadPage(table, runId, position) is [_, ..] page)
        {
            foreach (var (ending, bytes) in page)
            {
                var entries = StoredBlob.Decode(table, bytes, decode);
                if (ending - entries.Length > position)
                {
                    throw new StoreException(
                        $"The table {table} has a gap after entry {position}. "
                            + "If this persists, restore the store from a backup."
                    );
                }

                foreach (var entry in entries.TakeLast((int)(ending - position)))
                    yield return entry;
                position = ending;
            }
        }
    }

    private List<(long Ending, object Entries)> ReadPage(string table, string runId, long after)
    {
        var select = $"""
            SELECT ending, entries FROM {table}
            WHERE run = @runId AND ending > @after ORDER BY ending LIMIT {RowsInPage}
            """;
        return Database.Read(connection => connection.Query<(long, object)>(select, new { runId, after }).AsList());
    }
}
