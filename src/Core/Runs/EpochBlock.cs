using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Runs;

/// <summary>A block as an epoch sees it, with a run's item ids turned into indexes of the epoch's item set.</summary>
internal sealed class EpochBlock
{
    private readonly Block _block;
    private readonly int _admitFrom;
    private readonly int[] _indexOf;
    private readonly bool _hasOutsiders;

    /// <param name="epoch">An epoch that samples.</param>
    /// <param name="block">The comparisons.</param>
    /// <param name="itemCount">No id in the block reaches this.</param>
    public EpochBlock(Epoch epoch, Block block, int itemCount)
    {
        _block = block;
        _admitFrom = epoch.AdmitFrom;
        _indexOf = ItemSet.IndexesOf(epoch.Items, epoch.Items[^1] + 1);
        _hasOutsiders = epoch.Items.Length != itemCount;
        Restricted = _hasOutsiders ? Restrict() : block;
    }

    /// <summary>
    /// The block without outside items. A comparison that an outsider won, or that leaves no loser, becomes item 0
    /// against itself, which changes nothing and keeps every other comparison at its position.
    /// </summary>
    public Block Restricted { get; }

    /// <summary>How many of the first comparisons were left out.</summary>
    public int CountLeftOut(int used)
    {
        if (!_hasOutsiders)
            return 0;

        var leftOut = 0;
        for (var i = 0; i < used; i++)
            leftOut += Restricted[i][0] == Restricted[i][1] ? 1 : 0;
        return leftOut;
    }

    /// <summary>
    /// The index of the first comparison that links an item waiting to join with the item set, or the block's size.
    /// </summary>
    public int FirstNewcomer()
    {
        if (!_hasOutsiders)
            return _block.Count;

        for (var i = 0; i < _block.Count; i++)
        {
            var set = _block[i];
            var winnerIsInside = IsInside(set[0]);
            foreach (var loser in set[1..])
            {
                var outsider = winnerIsInside ? loser : set[0];
                if (winnerIsInside != IsInside(loser) && outsider >= _admitFrom)
                    return i;
            }
        }

        return _block.Count;
    }

    private Block Restrict()
    {
        var restricted = new BlockBuilder(_block.Count);
        Span<int> inside = stackalloc int[_block.IsPairs ? 2 : Limits.SetSize];
        for (var i = 0; i < _block.Count; i++)
        {
            var size = 0;
            foreach (var item in _block[i])
            {
                if (IsInside(item))
                    inside[size++] = _indexOf[item];
            }

            var counts = size >= 2 && IsInside(_block[i][0]);
            restricted.Add(counts ? inside[..size] : [0, 0]);
        }

        return restricted.Build();
    }

    private bool IsInside(int item) => item < _indexOf.Length && _indexOf[item] >= 0;
}
