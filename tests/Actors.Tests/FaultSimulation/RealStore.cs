using Akka.Actor;
using Akka.Configuration;
using DistributedSampler.Actors.Storage;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Actors.Tests.FaultSimulation;

/// <summary>
/// The SQLite store and journal that trials share. The journal needs threads, so it has an ordinary actor system, and
/// the simulation stands still during each call.
/// </summary>
public sealed class RealStore : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly List<IActorRef> _journalParents = [];
    private readonly ActorSystem _system;

    public RealStore()
    {
        Store = new SqlStore(Database.At(_folder.Path));
        Schema.Ensure(Store.Database);
        var settings = ConfigurationFactory
            .ParseString("akka { loggers = [], loglevel = OFF }")
            .WithFallback(AkkaSettings.Local(verbose: false))
            .WithFallback(AkkaSettings.Durable(Store.Database));
        _system = ActorSystem.Create("journals", settings);

        // Its first use makes the journal's tables.
        OpenJournal("").Recover().Wait();
    }

    internal SqlStore Store { get; }

    public void Dispose()
    {
        _system.Dispose();
        Store.Database.Dispose();
        _folder.Dispose();
    }

    internal IJournal OpenJournal(string runId)
    {
        var opened = new TaskCompletionSource<IJournal>();
        _journalParents.Add(_system.ActorOf(Props.Create(() => new JournalParent(Store, runId, opened))));
        return opened.Task.Result;
    }

    internal void Forget(string runId)
    {
        _journalParents.ForEach(_system.Stop);
        _journalParents.Clear();
        Store.Delete(runId);
    }

    private sealed class JournalParent : ReceiveActor
    {
        public JournalParent(SqlStore store, string runId, TaskCompletionSource<IJournal> opened) =>
            opened.SetResult(store.OpenJournal(Context, runId));
    }
}
