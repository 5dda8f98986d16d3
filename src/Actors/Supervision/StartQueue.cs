using Akka.Actor;

namespace DistributedSampler.Actors.Supervision;

/// <summary>
/// Lets a node's runs start a few at a time. Hundreds at once, as after a restart or an outage, would take every
/// connection to the store. They would then time out and try again together, and the node's heartbeat with them.
/// </summary>
internal sealed class StartQueue
{
    public const int AtOnce = 8;

    private readonly Lock _lock = new();
    private readonly LinkedList<IActorRef> _waiting = [];
    private readonly HashSet<IActorRef> _starting = [];

    /// <summary>The run is sent a <see cref="Turn"/>, which lasts until it leaves.</summary>
    public void Join(IActorRef run)
    {
        lock (_lock)
        {
            if (!_starting.Contains(run) && !_waiting.Contains(run))
                _waiting.AddLast(run);
            Admit();
        }
    }

    /// <summary>Puts a run first that somebody is waiting for.</summary>
    public void Hurry(IActorRef run)
    {
        lock (_lock)
        {
            if (_waiting.Remove(run))
                _waiting.AddFirst(run);
        }
    }

    public void Leave(IActorRef run)
    {
        lock (_lock)
        {
            if (!_starting.Remove(run))
                _waiting.Remove(run);
            Admit();
        }
    }

    private void Admit()
    {
        while (_starting.Count < AtOnce && _waiting.First?.Value is { } next)
        {
            _waiting.RemoveFirst();
            _starting.Add(next);
            next.Tell(new Turn(), ActorRefs.NoSender);
        }
    }

    internal sealed record Turn;
}
