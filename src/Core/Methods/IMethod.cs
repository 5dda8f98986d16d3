using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Methods;

/// <summary>
/// A way to draw exact samples. One that takes the comparisons as they come is a <see cref="ListeningMethod"/>. Each
/// has a folder here, and a line in <see cref="MethodCatalog"/>.
/// </summary>
internal interface IMethod
{
    Method Id { get; }

    MethodTraits Traits { get; }

    /// <summary>Why the method cannot sample given comparisons with these settings, or null if it can.</summary>
    Fault? FindProblem(RunSettings settings);
}

/// <summary>What the rest of the program may know of a method.</summary>
internal sealed record MethodTraits
{
    /// <summary>It chooses its own pairs and puts them to a judge, where the others listen to an input.</summary>
    public bool Asks { get; init; }

    /// <summary>It is there to be compared with, and is never advised.</summary>
    public bool IsBaseline { get; init; }

    /// <summary>
    /// How long an attempt takes tells of its output, so the end of an input or a budget can bias a run.
    /// </summary>
    public bool CutOffCanBias { get; init; }

    /// <summary>It stays exact when earlier results decide who is compared, as in a knockout cup.</summary>
    public bool PairingsMayFollowResults { get; init; }

    /// <summary>
    /// Its attempts run in lanes and go on from block to block. Otherwise each block stands alone, and must be large
    /// enough to hold a sample.
    /// </summary>
    public bool HasLanes { get; init; }

    /// <summary>It takes one loser from a choice among several, and so gains nothing from large sets.</summary>
    public bool UsesOneLoser { get; init; }
}
