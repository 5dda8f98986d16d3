using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Methods.Asking;

/// <summary>What is fixed, from earlier answers, before a set of clocks starts.</summary>
/// <param name="Number">Counts from 0.</param>
/// <param name="Items">The items still to be drawn from, as ascending ids. The arrays below follow it.</param>
/// <param name="Strengths">The estimate, which sets how often each pair's clock ticks.</param>
/// <param name="Evidence">How many even games each item's estimate is worth.</param>
/// <param name="Horizon">T of the first attempt.</param>
/// <param name="HorizonStep">The share by which a failed attempt raises T; 0 keeps T and the estimate fixed.</param>
/// <param name="Samples">The epoch ends with so many, if not before.</param>
internal sealed record AskEpoch(
    int Number,
    int[] Items,
    double[] Strengths,
    double[] Evidence,
    double Horizon,
    double HorizonStep,
    long Samples
);

/// <summary>All that an epoch passes on to the next one's tuning. None of it tells which items it drew.</summary>
/// <param name="Epoch">The epoch.</param>
/// <param name="Wins">The wins that its attempts read, by index in its items.</param>
/// <param name="Ties">The pairs that they found tied.</param>
/// <param name="Horizon">T at its end.</param>
internal sealed record EndedEpoch(AskEpoch Epoch, WinCounts Wins, long Ties, double Horizon);
