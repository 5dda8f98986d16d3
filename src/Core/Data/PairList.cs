using System.Runtime.CompilerServices;

namespace DistributedSampler.Core.Data;

/// <summary>Single wins in the order they came. It grows by pages, so nothing is copied.</summary>
internal sealed class PairList
{
    private const int SmallestPage = 1 << 8;
    private const int LargestPage = 1 << 20;

    private readonly List<Block> _fullPages = [];
    private int[] _page = [];
    private int _length;

    public int Count { get; private set; }

    public Block[] Pages => [.. _fullPages, Block.OfPairs(_page.AsMemory(0, _length))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int winner, int loser)
    {
        if (_length == _page.Length)
            TurnPage();
        _page[_length] = winner;
        _page[_length + 1] = loser;
        _length += 2;
        Count++;
    }

    private void TurnPage()
    {
        _fullPages.Add(Block.OfPairs(_page));
        _page = GC.AllocateUninitializedArray<int>(Math.Clamp(2 * _page.Length, SmallestPage, LargestPage));
        _length = 0;
    }
}
