using Akka.Actor;
using Akka.Persistence;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Runs;
using Google.Protobuf;
using Snapshot = DistributedSampler.Contracts.Snapshot;

namespace DistributedSampler.Actors.Storage;

/// <summary>
/// A run's events in Akka.Persistence.Sql. Two owners cannot both write entry n, since the journal's key is unique.
/// </summary>
internal sealed class SqlJournal : IJournal
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly TaskCompletionSource<History> _history = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource<Exception> _stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Database _database;
    private readonly IActorRef _log;

    public SqlJournal(IActorRefFactory parent, Database database, string runId)
    {
        _database = database;
        _log = parent.ActorOf(Props.Create<EventLog>(PersistenceIdOf(runId), _history, _stopped), "journal");
    }

    public static string PersistenceIdOf(string runId) => "run-" + runId;

    public async Task<History> Recover()
    {
        try
        {
            return await _history.Task;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // These are the ways in which bytes fail to decode.
            var isOfBytes =
                error.GetBaseException()
                is InvalidProtocolBufferException
                    or NullReferenceException
                    or InvalidCastException
                    or ArgumentException;
            throw isOfBytes ? new DamagedRunException("journal or snapshot", error) : _database.Explain(error);
        }
    }

    public Task Append(Commit commit) => Write(commit);

    public Task Snapshot(RunState state) => Write(new Snapshot(state));

    private Task Write(IWireMessage entry) =>
        _database.InTurn(async () =>
        {
            var answer = _log.Ask<object>(entry, Patience);
            using var done = new CancellationTokenSource();
            await Task.WhenAny(answer, _stopped.Task.WaitAsync(done.Token));
            await done.CancelAsync();
            if (answer.IsCompletedSuccessfully && await answer is Done)
                return;
            if (_stopped.Task.IsCompleted)
                throw _database.Explain(await _stopped.Task);
            throw StoreException.From(new TimeoutException("the journal did not answer"));
        });

    private sealed class EventLog : ReceivePersistentActor
    {
        private readonly TaskCompletionSource<History> _history;
        private readonly TaskCompletionSource<Exception> _stopped;
        private IActorRef _writer = ActorRefs.Nobody;

        public EventLog(
            string persistenceId,
            TaskCompletionSource<History> history,
            TaskCompletionSource<Exception> stopped
        )
        {
            PersistenceId = persistenceId;
            _history = history;
            _stopped = stopped;
            RecoverHistory();

            Command<Commit>(commit =>
            {
                _writer = Sender;
                Persist(commit, _ => _writer.Tell(new Done()));
            });
            Command<Snapshot>(snapshot =>
            {
                _writer = Sender;
                SaveSnapshot(snapshot);
            });
            Command<SaveSnapshotSuccess>(_ => DeleteMessages(LastSequenceNr));
            Command<DeleteMessagesSuccess>(_ => DeleteSnapshots(new SnapshotSelectionCriteria(LastSequenceNr - 1)));
            Command<DeleteSnapshotsSuccess>(_ => _writer.Tell(new Done()));
            Command<SaveSnapshotFailure>(failure => Fail(failure.Cause));
            Command<DeleteMessagesFailure>(failure => Fail(failure.Cause));
            Command<DeleteSnapshotsFailure>(failure => Fail(failure.Cause));
        }

        public override string PersistenceId { get; }

        protected override void OnRecoveryFailure(Exception reason, object? message = null) =>
            _history.TrySetException(reason);

        protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => Fail(cause);

        protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr) => Fail(cause);

        /// <summary>A write that will never be answered must give up its turn at once.</summary>
        protected override void PostStop()
        {
            _history.TrySetCanceled();
            Fail(new OperationCanceledException("the journal was stopped"));
            base.PostStop();
        }

        private void Fail(Exception cause) => _stopped.TrySetResult(cause);

        private void RecoverHistory()
        {
            var commits = new List<Commit>();
            RunState? snapshot = null;
            var snapshotAt = 0L;
            Recover<SnapshotOffer>(offer =>
            {
                snapshot = ((Snapshot)offer.Snapshot).State;
                snapshotAt = offer.Metadata.SequenceNr;
            });
            Recover<Commit>(commits.Add);
            Recover<RecoveryCompleted>(_ =>
            {
                // The owner before may trim the journal after the snapshot is read, and before the entries are.
                if (snapshotAt + commits.Count == LastSequenceNr)
                    _history.TrySetResult(new History(snapshot, commits));
                else
                    _history.TrySetException(GapAfter(snapshotAt));
            });
        }

        private StoreException GapAfter(long snapshotAt) =>
            new(
                $"The journal has a gap between entries {snapshotAt} and {LastSequenceNr}. "
                    + "If this persists, restore the store from a backup."
            );
    }
}
