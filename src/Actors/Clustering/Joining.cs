using DistributedSampler.Actors.Storage;

namespace DistributedSampler.Actors.Clustering;

/// <summary>The rules that keep one store from having two clusters.</summary>
internal static class Joining
{
    /// <summary>Whether the founder may start a cluster of its own.</summary>
    /// <param name="others">The other nodes that the store has heard from lately.</param>
    /// <param name="downedFrom">The size of the cluster that downed this node, or 0 in a new process.</param>
    public static bool MayFound(IReadOnlyList<LiveNode> others, int downedFrom) =>
        // A downed node may be the minority of a partition whose majority has lost the store, so it needs most of them back.
        others.All(node => node.Members == 0) && 2 * (others.Count + 1) > downedFrom;

    /// <summary>Whether a cluster should give way to another on the same store: a larger one, or else the one with the lowest address.</summary>
    public static bool HasStrongerRival(IReadOnlyList<LiveNode> others, IReadOnlyCollection<string> members) => others.Any(node =>
        !members.Contains(node.Address)
        && (node.Members > members.Count || (node.Members == members.Count && members.All(member => string.CompareOrdinal(node.Address, member) < 0))));
}
