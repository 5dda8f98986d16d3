using DistributedSampler.Contracts;
using Microsoft.Extensions.Caching.Memory;

namespace DistributedSampler.Node.Application.Runs;

/// <summary>Keeps one value of each type for a run while it is being asked for.</summary>
internal sealed class RunCache : IDisposable
{
    private static readonly TimeSpan KeptTime = TimeSpan.FromSeconds(30);

    private readonly MemoryCache _cache = new(new MemoryCacheOptions { ExpirationScanFrequency = KeptTime });
    private readonly Timer _sweeps;

    /// <summary>The cache looks for old values only when it is used, and the last may be the largest.</summary>
    public RunCache() => _sweeps = new Timer(_ => _cache.Compact(0), null, KeptTime, KeptTime);

    /// <summary>Requests wait for one refresh, rather than each make their own.</summary>
    public T Refresh<T>(RunView run, Func<T?, T> refresh)
        where T : class
    {
        var key = (run.Spec.Id, run.Spec.Created, typeof(T));
        var expiry = new MemoryCacheEntryOptions { SlidingExpiration = KeptTime };
        var slot = _cache.GetOrCreate(key, _ => new Slot<T>(), expiry)!;
        lock (slot)
            return slot.Value = refresh(slot.Value);
    }

    public void Dispose()
    {
        _sweeps.Dispose();
        _cache.Dispose();
    }

    private sealed class Slot<T>
    {
        public T? Value { get; set; }
    }
}
