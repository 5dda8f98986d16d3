using System.Collections.Concurrent;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Simulation;

namespace DistributedSampler.Actors.Sources;

/// <summary>The range was used and removed, so whoever asks for it is behind.</summary>
internal sealed class InputGoneException(long start)
    : Exception($"The comparisons from position {start} are no longer in the store.");

/// <summary>Gives a worker a run's comparisons where it is, so that no block has to cross the cluster.</summary>
internal sealed class SourceCatalog(IRunStore store)
{
    private const long KeptMilliseconds = 60_000;

    private readonly ConcurrentDictionary<string, IComparisonSource> _local = new();
    private readonly ConcurrentDictionary<(string Design, long Seed), CachedSimulator> _simulators = new();

    /// <summary>Serves a run from this process's memory.</summary>
    public void Add(string runId, IComparisonSource source) => _local[runId] = source;

    public IComparisonSource Open(string runId, string source, long seed)
    {
        if (_local.TryGetValue(runId, out var local))
            return local;
        return SimulationSpec.IsSpec(source) ? SimulatorFor(source, seed) : new StoredSource(store, runId);
    }

    private Simulator SimulatorFor(string design, long seed)
    {
        var now = Environment.TickCount64;
        var kept = _simulators.GetOrAdd((design, seed), _ =>
        {
            foreach (var unused in _simulators.Where(entry => entry.Value.LastUsed < now - KeptMilliseconds))
                _simulators.TryRemove(unused);
            return new CachedSimulator(new Lazy<Simulator>(() => new Simulator(SimulationSpec.Parse(design), seed)));
        });
        kept.LastUsed = now;
        return kept.Simulator.Value;
    }

    private sealed class CachedSimulator(Lazy<Simulator> simulator)
    {
        public Lazy<Simulator> Simulator => simulator;

        public long LastUsed { get; set; } = long.MaxValue;
    }

    private sealed class StoredSource(IRunStore store, string runId) : IComparisonSource
    {
        public Block Read(long start, int count) =>
            store.ReadComparisons(runId, start, count) ?? throw new InputGoneException(start);
    }
}
