using System.Diagnostics;

namespace DistributedSampler.Node.Tests.Servers;

/// <summary>Waits for things to happen. The patience only ends a test that hangs; it measures nothing.</summary>
internal static class Wait
{
    public static TimeSpan Patience { get; } = TimeSpan.FromMinutes(2);

    /// <summary>A server that cannot be reached counts as "not yet".</summary>
    public static async Task Until(Func<Task<bool>> condition, Func<string> what)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < Patience; await Task.Delay(100))
        {
            try
            {
                if (await condition())
                    return;
            }
            catch (Exception error) when (error is HttpRequestException or TaskCanceledException)
            {
                // Not yet.
            }
        }

        Assert.Fail($"Gave up waiting for {what()}");
    }

    public static Task Until(Func<bool> condition, Func<string> what) =>
        Until(() => Task.FromResult(condition()), what);
}
