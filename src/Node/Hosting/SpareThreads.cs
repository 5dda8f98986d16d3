using DistributedSampler.Actors.Storage;

namespace DistributedSampler.Node.Hosting;

/// <summary>
/// While the store is slow or busy, every run and request in hand blocks a thread, and the pool replaces only a few a
/// second. Heartbeats would stop, and so would the journal's write that all the others wait for. A high minimum of
/// threads at all times would halve a feed's throughput, so the minimum follows the threads that are blocked.
/// </summary>
internal static class SpareThreads
{
    private static readonly TimeSpan TickTime = TimeSpan.FromMilliseconds(50);

    /// <summary>It goes on until the process ends, on a thread that is not the pool's.</summary>
    public static void KeepFor(Database database) =>
        new Thread(() => Follow(database)) { IsBackground = true, Name = nameof(SpareThreads) }.Start();

    private static void Follow(Database database)
    {
        ThreadPool.GetMinThreads(out var usual, out var forInputAndOutput);
        ThreadPool.GetMaxThreads(out var most, out _);
        while (true)
        {
            // The new threads may well block too, so their number doubles with each tick.
            var extra = 2 * Math.Max(0, database.BlockedThreads - usual + 1);
            ThreadPool.SetMinThreads(Math.Min(most, usual + extra), forInputAndOutput);
            Thread.Sleep(TickTime);
        }
    }
}
