using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Runs;

/// <summary>What a table adds to the settings that a user gave. Every new run on a table goes through this.</summary>
internal static class TableSettings
{
    /// <param name="table">The comparisons.</param>
    /// <param name="given">The user's settings, with the user's seed.</param>
    /// <param name="method">The method, if the user named one.</param>
    /// <param name="keepOrder">The table is taken in its own order.</param>
    public static RunSettings For(ComparisonTable table, RunSettings given, Method? method, bool keepOrder) =>
        given with
        {
            Method = method ?? DefaultMethod.For(table, keepOrder),
            Seed = Fingerprint.Mix(given.Seed, Fingerprint.Of(table)),
        };
}
