namespace DistributedSampler.Core;

/// <summary>A judge's answer about two items.</summary>
public enum Verdict
{
    /// <summary>The item shown first is better.</summary>
    First = 0,

    /// <summary>The item shown second is better.</summary>
    Second = 1,

    /// <summary>The judge cannot decide. Ties cost questions, and do not bias the samples.</summary>
    Tie = 2,
}
