using Dapper;

namespace DistributedSampler.Actors.Storage;

/// <summary>
/// What a node does for its store besides its runs: it checks the tables, and gives back unused room.
/// </summary>
/// <param name="store">The store.</param>
/// <param name="warn">Told of each new problem.</param>
internal sealed class StoreUpkeep(SqlStore store, Action<string> warn)
{
    private const int TicksBetweenVacuums = 15;
    private const int TicksAfterFailure = 60;
    private const int VacuumSeconds = 600;

    /// <summary>Longer than a paused run waits to try again.</summary>
    private const int FullMilliseconds = 3000;

    /// <summary>The tables whose rows live for seconds.</summary>
    private const string Churned = "journal, snapshot, comparisons, asking_log, asking_snapshots, runs, runs_v2";

    private static readonly TimeSpan TickTime = TimeSpan.FromSeconds(1);

    private string? _tableProblem = "The node is opening its journal.";
    private Shortage? _shortage;
    private long _deletionsSeen = -1;

    /// <summary>Why runs cannot write, though a heartbeat may still fit; null when they can.</summary>
    public string? Problem =>
        _tableProblem ?? (_shortage is { } shortage && Environment.TickCount64 < shortage.Until ? shortage.Text : null);

    private Database Database => store.Database;

    /// <summary>Only a run's own writes are large enough to show that a disk is all but full.</summary>
    public void NoteFailure(Exception error)
    {
        if (error is StoreException { IsFull: true })
            _shortage = new Shortage(error.Message, Environment.TickCount64 + FullMilliseconds);
    }

    /// <param name="journalOpened">Ends when the journal has made its tables.</param>
    /// <param name="stop">Ends the work.</param>
    public async Task Run(Task journalOpened, CancellationToken stop)
    {
        await journalOpened.WaitAsync(stop);

        // They go side by side, since a vacuum can take minutes.
        await await Task.WhenAny(Task.Run(() => KeepChecking(stop), stop), Task.Run(() => KeepTidying(stop), stop));
    }

    private async Task KeepChecking(CancellationToken stop)
    {
        while (true)
        {
            try
            {
                TableChecks.RequireWritable(Database);
                _tableProblem = null;
            }
            catch (StoreException error)
            {
                if (_tableProblem != error.Message)
                    warn(error.Message);
                _tableProblem = error.Message;
            }

            await Task.Delay(TickTime, stop);
        }
    }

    private async Task KeepTidying(CancellationToken stop)
    {
        var restUntil = -1L;
        while (true)
        {
            var ticks = Database.IsSqlite ? 1 : TicksBetweenVacuums;
            var deletions = store.Deletions;
            try
            {
                if (Environment.TickCount64 > restUntil || deletions != _deletionsSeen)
                    Tidy(afterDeletion: deletions != _deletionsSeen, stop);
            }
            catch (IOException error)
            {
                if (Problem is null)
                    warn($"Unused room in the store was not given back. {error.Message}");
                restUntil = Environment.TickCount64 + (long)(TicksAfterFailure * TickTime).TotalMilliseconds;
            }

            _deletionsSeen = deletions;
            await Task.Delay(ticks * TickTime, stop);
        }
    }

    private void Tidy(bool afterDeletion, CancellationToken stop)
    {
        if (Database.IsSqlite)
        {
            SqliteSpace.Shrink(Database, afterDeletion, stop);
            Database.TopUpReserve();
            return;
        }

        // Autovacuum comes once a minute at best, and a crash of the server makes it forget what is due.
        var tables = afterDeletion ? $"{Churned}, samples, receipts, answers" : Churned;
        Database.Read(connection =>
            connection.Execute($"VACUUM (SKIP_LOCKED) {tables}", commandTimeout: VacuumSeconds)
        );
    }

    private sealed record Shortage(string Text, long Until);
}
