using System.Runtime.ExceptionServices;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;

namespace DistributedSampler.Actors.Tests.FaultSimulation;

/// <summary>One run from start to end, among faults. Its seed decides all that happens.</summary>
internal sealed class Trial
{
    public const string RunId = "run";

    private const long TimeToFinish = 200_000;

    private static readonly (string Kind, Func<Trial, Task> Play)[] Workloads =
    [
        ("file", ListeningWorkloads.File),
        ("feed", ListeningWorkloads.Feed),
        ("asking", AskingWorkload.Play),
        ("poll", PollWorkload.Play),
    ];

    private readonly EventLoop _loop;
    private readonly Network _network;
    private readonly UnreliableStore _unreliable;
    private SimulatedCluster? _cluster;

    private Trial(RealStore real, int seed, PlantedBug bug)
    {
        Seed = seed;
        Store = real.Store;
        Coins = new Random(seed);
        _loop = new EventLoop(Coins);
        Mischief = new Mischief(_loop, Coins);
        _network = new Network(_loop, Mischief, Coins);
        _unreliable = new UnreliableStore(real, _loop, Mischief, Coins, bug)
        {
            FirstFault = UnreliableStore.WriteFaults[seed / Kinds % UnreliableStore.WriteFaults.Length],
        };
    }

    public static int Kinds => Workloads.Length;

    public int Seed { get; }

    public string Kind => Workloads[Seed % Kinds].Kind;

    public Random Coins { get; }

    public Mischief Mischief { get; }

    /// <summary>Without faults, for setting a run up and for checking it.</summary>
    public SqlStore Store { get; }

    public IEnumerable<string> Writes => _unreliable.Writes;

    /// <summary>Null if every promise was kept.</summary>
    public string? Failure { get; private set; }

    public static Trial Run(RealStore real, int seed, PlantedBug bug = PlantedBug.None, bool isCalm = false)
    {
        // Continuations run in place only on a thread that has no context, as the test runner's have.
        Trial? trial = null;
        ExceptionDispatchInfo? broken = null;
        var thread = new Thread(() =>
        {
            try
            {
                trial = new Trial(real, seed, bug);
                trial.Mischief.IsOver = isCalm;
                trial.Play();
            }
            catch (Exception error)
            {
                broken = ExceptionDispatchInfo.Capture(error);
            }
        });
        thread.Start();
        thread.Join();
        real.Forget(RunId);
        broken?.Throw();
        return trial!;
    }

    public Task<T> Ask<T>(IRunRequest request) => _cluster!.Ask<T>(request);

    public Task Pause(int longest) => _loop.Delay(Coins.Next(longest));

    /// <summary>Waits for the run's end, after which no more faults come, and returns the run as stored.</summary>
    public async Task<RunView> Ended()
    {
        while ((await Ask<RunView>(new GetRun())).Progress.Status == RunStatus.Running)
            await Pause(500);

        // What is still under way must do no harm either.
        await _loop.Delay(5000);
        Mischief.IsOver = true;
        await _loop.Delay(10_000);
        return Store.Find(RunId)!;
    }

    public int[] Samples()
    {
        var samples = new List<int>();
        foreach (var batch in Store.ReadSamples(RunId, 0, int.MaxValue))
        {
            Assert.Equal(samples.Count + 1, batch.First);
            samples.AddRange(batch.Items);
        }

        return [.. samples];
    }

    private void Play()
    {
        // The workload stores its run in the first step, before any actor looks for it.
        var played = new TaskCompletionSource<Task>();
        _loop.After(0, _network.Clients, () => played.SetResult(Workloads[Seed % Kinds].Play(this)));
        _cluster = new SimulatedCluster(_loop, _network, Mischief, _unreliable, Coins);

        var workload = played.Task.Unwrap();
        var hasEnded = _loop.RunUntil(workload, Mischief.CalmFrom + TimeToFinish);
        var error = _cluster.Surprises.FirstOrDefault() ?? workload.Exception?.InnerException;
        Failure = error?.ToString() ?? (hasEnded ? null : "The run did not end once the faults had.");
    }
}
