using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Runs;

/// <summary>Translates a run's item ids into the indexes of an epoch's item set.</summary>
internal sealed class EpochView
{
    private readonly Epoch _epoch;
    private readonly int[] _indexOf;

    public EpochView(Epoch epoch)
    {
        _epoch = epoch;
        _indexOf = IndexesOf(epoch.Items, epoch.Items[^1] + 1);
    }

    /// <summary>For each id below <paramref name="itemCount"/>, its index among <paramref name="items"/>, or −1.</summary>
    public static int[] IndexesOf(int[] items, int itemCount)
    {
        var indexes = new int[itemCount];
        Array.Fill(indexes, -1);
        for (var index = 0; index < items.Length; index++)
            indexes[items[index]] = index;
        return indexes;
    }

    /// <summary>
    /// The block without outside items. A comparison that an outsider won, or that leaves no loser, becomes item 0
    /// against itself, which changes nothing and keeps every other comparison at its position.
    /// </summary>
    public Block Restrict(Block block, int itemCount)
    {
        if (_epoch.Items.Length == itemCount)
            return block;

        var restricted = new BlockBuilder(block.Count);
        Span<int> inside = stackalloc int[block.IsPairs ? 2 : Limits.SetSize];
        for (var i = 0; i < block.Count; i++)
        {
            var size = 0;
            foreach (var item in block[i])
            {
                if (IndexOf(item) >= 0)
                    inside[size++] = IndexOf(item);
            }

            restricted.Add(size >= 2 && IndexOf(block[i][0]) >= 0 ? inside[..size] : [0, 0]);
        }

        return restricted.Build();
    }

    /// <summary>How many of a restricted block's first comparisons were left out.</summary>
    public int CountLeftOut(Block restricted, int used, int itemCount)
    {
        var leftOut = 0;
        for (var i = 0; i < used && _epoch.Items.Length != itemCount; i++)
            leftOut += restricted[i][0] == restricted[i][1] ? 1 : 0;
        return leftOut;
    }

    /// <summary>The index of the first comparison that links an item waiting to join with the item set, or the block's size.</summary>
    public int FirstNewcomer(Block block, int itemCount)
    {
        for (var i = 0; i < block.Count && _epoch.Items.Length != itemCount; i++)
        {
            var set = block[i];
            var winnerInside = IndexOf(set[0]) >= 0;
            foreach (var loser in set[1..])
            {
                if (winnerInside != IndexOf(loser) >= 0 && (winnerInside ? loser : set[0]) >= _epoch.AdmitFrom)
                    return i;
            }
        }

        return block.Count;
    }

    private int IndexOf(int item) => item < _indexOf.Length ? _indexOf[item] : -1;
}
