using System.Reflection;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Tests.FaultSimulation;

/// <summary>A mistake that the simulation must find. None of them shows in an undisturbed run.</summary>
public enum PlantedBug
{
    None,

    /// <summary>A batch or an answer is acknowledged although its write failed.</summary>
    IgnoresFailedInput,

    /// <summary>Samples are released although the journal lacks their events.</summary>
    IgnoresFailedJournal,

    /// <summary>Idempotency keys are not stored.</summary>
    ForgetsKeys,

    /// <summary>A run's former owner may still write.</summary>
    IgnoresTerms,
}

/// <summary>
/// The real store as the nodes see it. Any call may fail, and the caller may crash or freeze on either side of a write.
/// </summary>
internal sealed class UnreliableStore(RealStore real, EventLoop loop, Mischief mischief, Random coins, PlantedBug bug)
{
    public static readonly string[] WriteFaults =
    [
        "crash before",
        "crash after",
        "store fails before",
        "store fails after",
    ];

    private static readonly double[] ReadRates = [0, 0, 0.03];
    private static readonly double[] WriteRates = [0, 0, 0, 0.01, 0.03, 0.2];

    private Term? _latestTerm;

    /// <summary>The first write of each kind meets this one of the faults, so that a rare write meets them all.</summary>
    public required string FirstFault { get; init; }

    public long DownUntil { get; set; }

    /// <summary>The writes that were tried.</summary>
    public HashSet<string> Writes { get; } = [];

    public IRunStore Open() => (IRunStore)Wrap(typeof(IRunStore), real.Store);

    private static StoreException Failure() => new("The store is unavailable: on purpose.");

    /// <summary>By reflection, so that a method which the store gains gets its faults too.</summary>
    private Proxy Wrap(Type contract, object target)
    {
        var proxy = (Proxy)DispatchProxy.Create(contract, typeof(Proxy));
        proxy.Call = (method, arguments) => Call(target, method, arguments);
        return proxy;
    }

    private object? Call(object target, MethodInfo method, object?[] arguments)
    {
        object? Invoke() => method.Invoke(target, BindingFlags.DoNotWrapExceptions, null, arguments, null);

        if (method.Name == nameof(IRunStore.OpenJournal))
            return new Journal(this, new Lazy<IJournal>(() => real.OpenJournal((string)arguments[1]!)));
        if (method.IsSpecialName)
            return method.ReturnType.IsInterface ? Wrap(method.ReturnType, Invoke()!) : Invoke();

        var name = $"{method.DeclaringType!.Name[1..]}.{method.Name}";
        if (method.Name == nameof(IRunStore.Claim))
            return Write(name, () => NoteTerm((Claimed)Invoke()!));
        if (arguments is not [Term, ..])
            return Read(name, Invoke);

        if (bug == PlantedBug.IgnoresTerms)
            arguments[0] = _latestTerm;
        if (bug == PlantedBug.ForgetsKeys && arguments is [_, Addition addition])
            arguments[1] = addition with { Receipts = [] };
        return Write(name, Invoke, bug == PlantedBug.IgnoresFailedInput && method.Name == nameof(IRunStore.Append));
    }

    private Claimed NoteTerm(Claimed claimed)
    {
        _latestTerm = claimed.Term;
        return claimed;
    }

    private T Read<T>(string name, Func<T> read)
    {
        mischief.Note(name);
        if (loop.Running.IsDead || DownUntil > loop.Now || mischief.Strikes($"store fails at {name}", ReadRates))
            throw Failure();
        return read();
    }

    private object? Write(string name, Func<object?> write, bool ignoresFailure = false)
    {
        mischief.Note(name);
        if (loop.Running.IsDead || DownUntil > loop.Now)
            throw Failure();

        var isFirst = Writes.Add(name);
        if (Interrupts("before"))
            return ignoresFailure ? null : throw Failure();
        var result = write();
        if (Interrupts("after"))
            throw Failure();
        if (mischief.Strikes($"freeze after {name}", WriteRates))
            loop.Running.FrozenUntil = loop.Now + coins.Next(3000);
        return result;

        // A host that crashes ends its step with the exception, but nothing that it does from there on gets out.
        bool Interrupts(string moment)
        {
            loop.Running.IsDead = Strikes($"crash {moment}");
            return loop.Running.IsDead || Strikes($"store fails {moment}");
        }

        bool Strikes(string fault) =>
            isFirst
                ? fault == FirstFault && mischief.StrikesUnlessCalm($"{fault} {name}")
                : mischief.Strikes($"{fault} {name}", WriteRates);
    }

    /// <summary>Other steps may come between a call and its effect, and between that and its return.</summary>
    private Task<T> Slowly<T>(Func<T> call)
    {
        var done = new TaskCompletionSource<T>();
        loop.Later(loop.Running, Call);
        return done.Task;

        void Call()
        {
            try
            {
                var result = call();
                loop.Later(loop.Running, () => done.SetResult(result));
            }
            catch (StoreException error)
            {
                loop.Later(loop.Running, () => done.SetException(error));
            }
        }
    }

    private Task<object?> WriteJournal(string name, Func<Task> write)
    {
        object? Wait()
        {
            write().GetAwaiter().GetResult();
            return null;
        }

        return Slowly(() => Write($"Journal.{name}", Wait, bug == PlantedBug.IgnoresFailedJournal));
    }

#pragma warning disable CA1852 // DispatchProxy derives from it.
    private class Proxy : DispatchProxy
#pragma warning restore CA1852
    {
        public Func<MethodInfo, object?[], object?> Call { get; set; } = null!;

        protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) => Call(targetMethod!, args!);
    }

    private sealed class Journal(UnreliableStore store, Lazy<IJournal> real) : IJournal
    {
        public Task<History> Recover() =>
            store.Slowly(() => store.Read("Journal.Recover", () => real.Value.Recover().GetAwaiter().GetResult()));

        public Task Append(Commit commit) => store.WriteJournal(nameof(Append), () => real.Value.Append(commit));

        public Task Snapshot(RunState state) => store.WriteJournal(nameof(Snapshot), () => real.Value.Snapshot(state));
    }
}
