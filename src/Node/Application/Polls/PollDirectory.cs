using DistributedSampler.Contracts;
using DistributedSampler.Node.Application.Runs;
using Microsoft.Extensions.Caching.Memory;

namespace DistributedSampler.Node.Application.Polls;

/// <summary>Spares the store a read for each request of each voter.</summary>
internal sealed class PollDirectory(RunGateway runs) : IDisposable
{
    /// <summary>A spec never changes, but its poll can be deleted.</summary>
    private static readonly TimeSpan KeptTime = TimeSpan.FromSeconds(1);

    private readonly MemoryCache _cache = new(new MemoryCacheOptions { ExpirationScanFrequency = 10 * KeptTime });

    /// <summary>The poll as it was up to a second ago; null if there is none with this id.</summary>
    public Task<RunView?> Find(string id)
    {
        if (id.Length != RunGateway.IdLength)
            return Task.FromResult<RunView?>(null);

        var expiry = new MemoryCacheEntryOptions { AbsoluteExpirationRelativeToNow = KeptTime };
        return _cache.GetOrCreate(id, _ => Task.Run(() => Read(id)), expiry)!;
    }

    public void Dispose() => _cache.Dispose();

    private async Task<RunView?> Read(string id)
    {
        try
        {
            return await runs.Stored(id) is { Spec.Poll: not null } poll ? poll : null;
        }
        catch (RejectedException error) when (error.Kind == Rejection.NotFound)
        {
            return null;
        }
    }
}
