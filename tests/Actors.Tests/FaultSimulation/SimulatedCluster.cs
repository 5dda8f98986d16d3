using Akka.Actor;
using Akka.Event;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Actors.Supervision;
using DistributedSampler.Actors.Workers;
using DistributedSampler.Contracts;

namespace DistributedSampler.Actors.Tests.FaultSimulation;

/// <summary>
/// Three nodes with real actors, and a stand-in for Akka.Cluster that places one run among them. It is harsher than the
/// real one: a node that has lost the run lives on for seconds, takes requests, and may claim the run back.
/// </summary>
internal sealed class SimulatedCluster
{
    private const int TickTime = 250;
    private const int RequestTime = 2000;

    private static readonly double[] RatesForEachTick = [0, 0.02, 0.06];

    private readonly EventLoop _loop;
    private readonly Network _network;
    private readonly Mischief _mischief;
    private readonly UnreliableStore _store;
    private readonly Random _coins;
    private readonly ActorSystem _system;
    private readonly Node[] _nodes;
    private readonly List<Owner> _formerOwners = [];
    private Owner _owner;
    private int _names;

    public SimulatedCluster(EventLoop loop, Network network, Mischief mischief, UnreliableStore store, Random coins)
    {
        _loop = loop;
        _network = network;
        _mischief = mischief;
        _store = store;
        _coins = coins;
        _system = LoopSystem.Start(loop, network);
        _system.EventStream.Subscribe(new Listener(_system, error => NoteFailure(((Error)error).Cause)), typeof(Error));
        _nodes = [StartNode(), StartNode(), StartNode()];
        _owner = Place(_nodes[0]);
        loop.After(TickTime, loop.Outside, Tick);
    }

    /// <summary>Failures of actors that no fault accounts for.</summary>
    public List<Exception> Surprises { get; } = [];

    /// <summary>Sends a request again until it is answered, as a careful client does.</summary>
    public async Task<T> Ask<T>(IRunRequest request)
    {
        while (true)
        {
            var reply = await TryAsk(request);
            if (reply is not (null or Refusal { Kind: RefusalKind.Unavailable }))
                return reply is T expected ? expected : throw new InvalidDataException($"{request} got {reply}.");
            await _loop.Delay(_coins.Next(300));
        }
    }

    private Task<object?> TryAsk(IRunRequest request)
    {
        var reply = new TaskCompletionSource<object?>();
        void Take(object? message) => reply.TrySetResult(message);

        _formerOwners.RemoveAll(former => former.Node.Host.IsDead);
        var asked = _formerOwners.Count > 0 && _coins.Next(3) == 0 ? _formerOwners[^1] : _owner;
        asked.Run.Tell(request, new Listener(_system, message => _network.Carry(_network.Clients, message, Take)));
        _loop.After(RequestTime, _network.Clients, () => Take(null));
        return reply.Task;
    }

    private Node StartNode()
    {
        var node = new Node(this, _network.Add($"node{++_names}"));
        var store = _store.Open();
        node.Services = new RunServices(store, node, new SourceCatalog(store), new RunBoard())
        {
            Pace = TimeSpan.FromMilliseconds(50),
        };
        node.Services.Board.Failed += NoteFailure;
        node.Pool = _system.ActorOf(WorkerPool.Props(node.Services, workers: 1), $"{node.Self}-pool");
        return node;
    }

    private Owner Place(Node node)
    {
        _mischief.Note($"the run goes to {node.Self}");
        var props = Props.Create<RunActor>(Trial.RunId, node.Services, (IActorContext _) => { });
        return new Owner(node, _system.ActorOf(props, $"{node.Self}-run{++_names}"));
    }

    private void NoteFailure(Exception error)
    {
        _mischief.Note($"failure: {error.GetType().Name}");

        // A former owner finds its input used up, and so do its workers.
        var isOfBlock = error.Message.StartsWith("One block failed", StringComparison.Ordinal);
        if (error is not (StoreException or InputGoneException) && !isOfBlock)
            Surprises.Add(error);
    }

    private bool IsSound(Node node) =>
        !node.Host.IsDead && Math.Max(node.Host.FrozenUntil, node.Host.CutOffUntil) <= _loop.Now;

    private Node? AnySoundNode()
    {
        var sound = _nodes.Where(node => IsSound(node) && !node.IsDowned).ToList();
        return sound.Count == 0 ? null : sound[_coins.Next(sound.Count)];
    }

    private void Tick()
    {
        _loop.After(TickTime, _loop.Outside, Tick);
        for (var place = 0; place < _nodes.Length; place++)
        {
            if (_nodes[place].Host.IsDead && _coins.Next(4) == 0)
                _nodes[place] = StartNode();
        }

        if (!IsSound(_owner.Node) && _coins.Next(3) == 0 && AnySoundNode() is { } successor)
            FailOver(successor);
        if (AnySoundNode() is { } victim)
            Strike(victim);
    }

    private void FailOver(Node successor)
    {
        var lost = _owner.Node;
        var backIn = Math.Max(0, Math.Max(lost.Host.FrozenUntil, lost.Host.CutOffUntil) - _loop.Now);
        lost.IsDowned = true;
        _loop.After(backIn + _coins.Next(3000), _loop.Outside, () => lost.Host.IsDead = true);
        _formerOwners.Add(_owner);
        _owner = Place(successor);
    }

    private void Strike(Node victim)
    {
        var until = _loop.Now + _coins.Next(4000);
        if (_mischief.Strikes("crash at any moment", RatesForEachTick))
        {
            victim.Host.IsDead = true;
        }
        else if (_mischief.Strikes("freeze at any moment", RatesForEachTick))
        {
            victim.Host.FrozenUntil = until;
        }
        else if (_mischief.Strikes("partition", RatesForEachTick))
        {
            victim.Host.CutOffUntil = until;
        }
        else if (_mischief.Strikes("store fails for seconds", RatesForEachTick))
        {
            _store.DownUntil = until;
        }
        else if (IsSound(_owner.Node) && _mischief.Strikes("hand-over", RatesForEachTick))
        {
            _owner.Run.Tell(new RunActor.HandOver(), ActorRefs.NoSender);
            _owner = Place(victim);
        }
    }

    private sealed record Owner(Node Node, IActorRef Run);

    private sealed class Node(SimulatedCluster cluster, Host host) : INodes
    {
        public Host Host => host;

        public RunServices Services { get; set; } = null!;

        public IActorRef Pool { get; set; } = null!;

        public bool IsDowned { get; set; }

        public string Self => host.Name;

        public void TellPools(IWireMessage message, IActorRef sender, int format)
        {
            foreach (var node in cluster._nodes)
                node.Pool.Tell(message, sender);
        }

        public void Send(IActorRef target, IWireMessage message, IActorRef? sender = null) =>
            target.Tell(message, sender);

        public async Task ConfirmMajority()
        {
            await cluster._loop.Delay(2);
            if (host.CutOffUntil > cluster._loop.Now)
                throw new StoreException("This node cannot reach most of its cluster.");
        }
    }
}
