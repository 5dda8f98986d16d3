namespace DistributedSampler.Actors.Tests.FaultSimulation;

/// <summary>One life of a process.</summary>
internal sealed class Host(string name)
{
    public string Name => name;

    public bool IsDead { get; set; }

    public long FrozenUntil { get; set; }

    /// <summary>Until then it reaches the store and the clients, but no other node.</summary>
    public long CutOffUntil { get; set; }
}

/// <summary>Does the steps of every host on one thread, in virtual milliseconds.</summary>
internal sealed class EventLoop(Random coins)
{
    private readonly PriorityQueue<Step, (long At, long Order)> _steps = new();
    private readonly List<(string Actor, Step Step)> _turns = [];
    private readonly int _thread = Environment.CurrentManagedThreadId;
    private long _order;
    private Host? _running;
    private volatile string? _escape;

    /// <summary>Akka's own actors, and whatever else never fails.</summary>
    public Host Outside { get; } = new("outside");

    public Host Running => _running ?? Outside;

    public long Now { get; private set; }

    public void After(long delay, Host host, Action act)
    {
        if (IsOnThread())
            _steps.Enqueue(new Step(host, act), (Now + delay, _order++));
    }

    /// <summary>Gives an actor its turn in a moment, so that any two may come in either order.</summary>
    public void GiveTurn(string actor, Host host, Action act)
    {
        if (IsOnThread())
            _turns.Add((actor, new Step(host, act)));
    }

    /// <summary>For work on another thread, which now and then outlasts the actor that began it.</summary>
    public void Later(Host host, Action act) => After(coins.Next(coins.Next(100) == 0 ? 2500 : 15), host, act);

    public Task Delay(long delay)
    {
        var done = new TaskCompletionSource();
        After(delay, Running, done.SetResult);
        return done.Task;
    }

    /// <summary>False if the task has not ended by the deadline.</summary>
    public bool RunUntil(Task task, long deadline)
    {
        while (!task.IsCompleted && Now < deadline && _escape is null)
        {
            // Akka stops an actor's children in the order of their hashes, which differs from process to process.
            foreach (var (_, turn) in _turns.OrderBy(turn => turn.Actor, StringComparer.Ordinal))
                After(coins.Next(3), turn.Host, turn.Act);
            _turns.Clear();

            if (!_steps.TryDequeue(out var step, out var due))
                break;
            Now = due.At;
            Take(step);
        }

        if (_escape is not null)
            throw new InvalidOperationException($"Work left the simulation's thread. See ActorContexts.\n{_escape}");
        return task.IsCompleted;
    }

    private void Take(Step step)
    {
        if (step.Host.IsDead)
            return;
        if (step.Host.FrozenUntil > Now)
        {
            After(step.Host.FrozenUntil - Now, step.Host, step.Act);
            return;
        }

        _running = step.Host;
        step.Act();
        _running = null;
    }

    private bool IsOnThread()
    {
        if (Environment.CurrentManagedThreadId == _thread)
            return true;
        _escape = Environment.StackTrace;
        return false;
    }

    private sealed record Step(Host Host, Action Act);
}
