using DistributedSampler.Actors.Storage;

namespace DistributedSampler.Actors.Clustering;

/// <summary>The rules that give one store one cluster. Nodes are named by their host and port.</summary>
internal static class Joining
{
    /// <summary>
    /// Whether this node is the one to start a cluster: the first of the list, or while that is away and most are
    /// here, the first that is here.
    /// </summary>
    /// <param name="self">This node.</param>
    /// <param name="list">The cluster's nodes as configured; empty for a node that founds alone.</param>
    /// <param name="others">The other nodes that the store has heard from lately.</param>
    /// <param name="downedFrom">The size of the cluster that downed this node, or 0 in a new process.</param>
    public static bool MayFound(string self, IReadOnlyList<string> list, IReadOnlyList<LiveNode> others, int downedFrom)
    {
        if (others.Any(node => node.Members > 0))
            return false;

        // A downed node may be the minority of a partition whose majority has lost the store,
        // so it needs most of them back.
        if (2 * (others.Count + 1) <= downedFrom)
            return false;
        if (list.Count == 0 || list[0] == self)
            return true;

        var here = list.Where(listed => listed == self || others.Any(node => node.Address == listed)).ToList();
        return 2 * here.Count > list.Count && here[0] == self;
    }

    /// <summary>
    /// Whether a cluster should give way to another on the same store: a larger one, or else the one with the lowest
    /// address.
    /// </summary>
    public static bool HasStrongerRival(IReadOnlyList<LiveNode> others, IReadOnlyCollection<string> members)
    {
        bool HasLowestAddress(LiveNode node) => members.All(member => string.CompareOrdinal(node.Address, member) < 0);

        var outsiders = others.Where(node => !members.Contains(node.Address));
        return outsiders.Any(node =>
            node.Members == members.Count ? HasLowestAddress(node) : node.Members > members.Count
        );
    }

    /// <summary>
    /// A member that does not write to the store although most do, if there is one. Its runs cannot advance until it
    /// is out.
    /// </summary>
    public static string? WithoutStore(string self, IReadOnlyList<LiveNode> others, IReadOnlyCollection<string> members)
    {
        var silent = members.Where(member => member != self && others.All(node => node.Address != member)).ToList();
        return 2 * silent.Count < members.Count ? silent.FirstOrDefault() : null;
    }
}
