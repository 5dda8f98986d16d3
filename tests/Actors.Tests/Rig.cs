using System.Collections.Concurrent;
using Akka.Actor;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;

namespace DistributedSampler.Actors.Tests;

/// <summary>An input with known probabilities, and the settings to sample it with.</summary>
internal sealed record Case(RunSpec Spec, RunInput Input, IComparisonSource Source, double[] Truth)
{
    public string[] Names => [.. Truth.Select((_, item) => $"item{item}")];

    public static Case Simulated(string design, RunSettings settings)
    {
        var simulator = new Simulator(SimulationSpec.Parse(design), settings.Seed);
        var items = simulator.Spec.ItemCount;
        return new Case(
            new RunSpec("run", settings, InputKind.Simulator, [design], items),
            RunInput.Endless(items),
            simulator,
            [.. simulator.LogProbabilities.Select(Math.Exp)]
        );
    }

    public static Case OfRows(Block rows, double[] truth, RunSettings settings, bool keepOrder = false)
    {
        var (source, count) = TableSource.Open(
            new ComparisonTable(truth.Length, rows),
            settings.Method,
            settings.Seed,
            keepOrder
        );
        return new Case(
            new RunSpec("run", settings, InputKind.Table, [RunSpec.File], truth.Length),
            new RunInput(count, 0, truth.Length, Closed: true),
            source,
            truth
        );
    }

    public static Case OfFile(string design, int rows, RunSettings settings)
    {
        var simulated = Simulated(design, settings);
        return OfRows(simulated.Source.Read(0, rows), simulated.Truth, settings);
    }

    /// <summary>The same run on one thread, with no actors.</summary>
    public (int[] Samples, Accounts Accounts) Expected()
    {
        var run = new SequentialRun(Spec.FirstState(Input), Source);
        return ([.. run.Samples()], run.State.Accounts);
    }
}

/// <summary>The real actors of one run, in a test's actor system.</summary>
internal sealed class Rig
{
    private readonly List<int> _samples = [];

    /// <param name="system">The test's actor system.</param>
    /// <param name="input">The run, which is created unless the store has it.</param>
    /// <param name="workers">How many workers to keep.</param>
    /// <param name="work">Stands between a worker and the kernel.</param>
    /// <param name="store">Null for one in memory.</param>
    public Rig(
        ActorSystem system,
        Case input,
        int workers = 2,
        Func<BlockTask, BlockResult>? work = null,
        IRunStore? store = null
    )
    {
        Store = store ?? new MemoryStore();
        Store.Create(input.Spec, input.Input, input.Names);
        var local = new LocalSystem(system, Store, workers, work is null ? null : lease => work(lease.Task));
        if (input.Spec.Kind == InputKind.Table)
            local.Services.Sources.Add(input.Spec.Id, input.Source);
        Board = local.Services.Board;
        Board.Failed += Failures.Enqueue;
        Run = local.Wake(input.Spec.Id);
    }

    public static TimeSpan Patience { get; } = TimeSpan.FromMinutes(1);

    public IRunStore Store { get; }

    public RunBoard Board { get; }

    public IActorRef Run { get; }

    public ConcurrentQueue<Exception> Failures { get; } = new();

    public IReadOnlyList<int> Samples => _samples;

    public Task<T> Ask<T>(IRunRequest request) => Run.Ask<T>(request, Patience);

    /// <summary>
    /// Sends a request again for as long as the run is paused. One that is in an actor's mailbox as that fails gets no
    /// reply, so it is given up after a while, as a node does.
    /// </summary>
    public static async Task<IWireMessage> AskUntilAvailable(IActorRef run, IRunRequest request)
    {
        using var timeout = new CancellationTokenSource(Patience);
        while (true)
        {
            try
            {
                var reply = await run.Ask<IWireMessage>(request, Patience / 6);
                if (reply is not Refusal { Kind: RefusalKind.Unavailable })
                    return reply;
            }
            catch (AskTimeoutException)
            {
                // Sent again below.
            }

            await Task.Delay(50, timeout.Token);
        }
    }

    /// <summary>Collects samples until the run's view meets the condition.</summary>
    public async Task<RunView> When(Func<RunView, bool> condition)
    {
        using var timeout = new CancellationTokenSource(Patience);
        while (true)
        {
            var view = Board.Find("run");
            while (view?.Progress.SampleCount > _samples.Count)
                _samples.AddRange(Store.ReadSamples("run", _samples.Count, 1 << 16).SelectMany(batch => batch.Items));
            if (view is not null && condition(view))
                return view;
            Assert.False(
                timeout.IsCancellationRequested,
                $"The run stays at {view}. Failures: {string.Join("; ", Failures)}"
            );
            await Task.Delay(5);
        }
    }

    public Task<RunView> Ended() => When(view => view.Progress.Status != RunStatus.Running);
}
