using DistributedSampler.Core.Guarantees;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core;

/// <summary>The samples of one run, and what they cost.</summary>
public sealed class SampleResult
{
    internal SampleResult(string[] samples, RunState state, long seed, InputFindings findings)
    {
        Samples = samples;
        Status = state.Status;
        Method = state.Settings.Method;
        Seed = seed;
        Accounts = state.Accounts;
        Guarantee = GuaranteeRules.Decide(RunFacts.Of(state, findings));
    }

    /// <summary>What the samples promise. Look at its caveats before you rely on them.</summary>
    public Guarantee Guarantee { get; }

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
