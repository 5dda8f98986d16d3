using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core;

/// <summary>The samples of one run, and what they cost.</summary>
public sealed class SampleResult
{
    internal SampleResult(string[] samples, RunState state) =>
        (Samples, Status, Method, Seed, Accounts) = (
            samples,
            state.Status,
            state.Settings.Method,
            state.Settings.Seed,
            state.Accounts
        );

    /// <summary>The items drawn, in order.</summary>
    public IReadOnlyList<string> Samples { get; }

    /// <summary>Why the run ended.</summary>
    public RunStatus Status { get; }

    /// <summary>The method that drew them.</summary>
    public Method Method { get; }

    /// <summary>The seed that draws them again.</summary>
    public long Seed { get; }

    /// <summary>Where the comparisons went. A ranking counts as the pairs or choices that it was split into.</summary>
    public Accounts Accounts { get; }
}
