using System.Net.Sockets;
using DistributedSampler.Actors;
using DistributedSampler.Actors.Clustering;
using DistributedSampler.Actors.Storage;
using Serilog;

namespace DistributedSampler.Node.Application.Nodes;

/// <summary>Keeps a cluster node alive for as long as the process is. One that is downed starts again.</summary>
internal sealed class NodeHost(SqlStore store)
{
    private const int SqliteBusy = 5;

    private static readonly TimeSpan RetryTime = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LeaveTime = TimeSpan.FromSeconds(20);

    private readonly StoreUpkeep _upkeep = new(store, problem => Log.Warning("{Cause}", problem));
    private string _starting = "The node is starting.";

    public SqlStore Store => store;

    public RunBoard Board { get; } = new();

    public ClusterNode? Node { get; private set; }

    /// <summary>Why the node is not a member of its cluster; null when it is.</summary>
    public string? NotAMember
    {
        get
        {
            if (Node is not { Terminated.IsCompleted: false, Membership: var membership })
                return _starting;
            return membership.IsUp ? null : membership.StoreProblem ?? membership.Waiting;
        }
    }

    public string? NotReady => NotAMember ?? Node?.Membership.StoreProblem ?? _upkeep.Problem;

    /// <summary>Returns when <paramref name="stop"/> is signalled and the node has handed its work over.</summary>
    public async Task Run(ClusterSettings settings, CancellationToken stop)
    {
        Board.Failed += _upkeep.NoteFailure;
        for (var downedFrom = 0; ; downedFrom = Node.Membership.LastSize)
        {
            await OpenStore(stop);
            Node = await Start(settings, downedFrom, stop);
            using var life = new CancellationTokenSource();
            var membership = Task.Run(() => Node.Membership.Run(life.Token), CancellationToken.None);
            var upkeep = _upkeep.Run(Node.JournalOpened, life.Token);
            var end = Task.WhenAny(Node.Terminated, membership, upkeep).Unwrap();
            await end.WaitAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (end.Exception?.InnerException is { } error && !Node.Terminated.IsCompleted)
                Log.Error(error, "The node failed: {Cause}", error.Message);

            await Node.Leave()
                .WaitAsync(LeaveTime, CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await life.CancelAsync();
            await membership.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (stop.IsCancellationRequested)
                break;
            Log.Warning("This node is out of its cluster, and starts again to rejoin it.");
        }

        // Without its row the next founder need not wait to be sure that this node is gone.
        await Task.Run(() => new NodeTable(store.Database).Remove(settings.Name), CancellationToken.None)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static bool IsBusy(StoreException error) =>
        error.InnerException is Microsoft.Data.Sqlite.SqliteException { SqliteErrorCode: SqliteBusy };

    /// <summary>
    /// A database server may come up after its nodes, so it is waited for. A folder that a new process cannot use is a
    /// mistake.
    /// </summary>
    private async Task OpenStore(CancellationToken stop)
    {
        while (true)
        {
            try
            {
                Schema.Ensure(store.Database);
                return;
            }
            catch (StoreException error) when (Node is not null || !store.Database.IsSqlite || IsBusy(error))
            {
                if (_starting != error.Message)
                    Log.Warning("{Cause} The node waits for it.", error.Message);
                _starting = error.Message;
                await Task.Delay(RetryTime, stop);
            }
        }
    }

    private async Task<ClusterNode> Start(ClusterSettings settings, int downedFrom, CancellationToken stop)
    {
        while (true)
        {
            try
            {
                return new ClusterNode(settings, store, Board, downedFrom);
            }
            catch (Exception error) when (error.GetBaseException() is SocketException)
            {
                if (Node is null)
                    throw Addresses.Unusable(NodeSetting.Listen, settings.Listen, error);

                // The life before may not have let go of the port yet.
                await Task.Delay(RetryTime, stop);
            }
        }
    }
}
