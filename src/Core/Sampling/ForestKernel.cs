using System.Runtime.CompilerServices;
using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Sampling;

/// <summary>
/// Propp and Wilson's cycle popping over the cards of one block; docs/algorithms.md shows why it is exact. Between
/// attempts its whole state is the piles, which the block and the seed give again, so a lost block is simply dealt anew.
/// </summary>
/// <param name="weights">p.</param>
/// <param name="patience">M: the root is where the first walk draws one of its first M stop cards, picked at random.</param>
/// <param name="scratch">Where to keep the cards.</param>
internal sealed class ForestKernel(Weights weights, int patience, Scratch? scratch = null)
{
    /// <summary>Some other root of the same tree would have been out of the first walk's reach.</summary>
    public const int Failed = -1;

    /// <summary>A needed pile was empty, and the block is spent.</summary>
    public const int OutOfCards = -2;

    private const int NotInTree = -1;

    private readonly Piles _piles = new(weights, scratch);
    private readonly int[] _order = new int[weights.Count];

    // For each item's last visit in this attempt: where it led, and the stop cards passed during it.
    private readonly (int Next, int Held)[] _visits = new (int, int)[weights.Count];

    // For an item in the tree, the stop cards held on the tree's path to it from the first item, both ends included.
    private readonly int[] _depth = new int[weights.Count];

    /// <summary>More stop cards tell the walks' progress more finely, and take more time to draw. This balances the two.</summary>
    public static int PatienceFor(int itemCount) => (int)Math.Clamp(Math.Sqrt(itemCount), 3, 32);

    /// <summary>Replaces the piles with the cards of a block and the given number of stop cards.</summary>
    public void Deal<TDealer>(Block block, int stopCards, ref TDealer dealer)
        where TDealer : IDealer
    {
        _piles.Deal(block, stopCards, ref dealer);

        // Small piles go last, so that a failing attempt seldom takes their cards. The order may follow the piles' sizes,
        // which moving a root leaves as they are. It may not follow anything else about the cards.
        var keys = new long[_order.Length];
        for (var item = 0; item < keys.Length; item++)
            (keys[item], _order[item]) = (((long)-_piles.Size(item) << 32) + item, item);
        Array.Sort(keys, _order);
    }

    /// <summary>Returns a sample, <see cref="Failed"/> or <see cref="OutOfCards"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Attempt<TDealer>(ref TDealer dealer)
        where TDealer : IDealer
    {
        var passed = dealer.Below(patience);
        var root = FindRoot(passed, ref dealer);
        if (root == OutOfCards)
            return OutOfCards;

        Array.Fill(_depth, NotInTree);
        var height = 0;
        for (var item = _order[0]; _depth[root] == NotInTree; item = _visits[item].Next)
            _depth[item] = height += _visits[item].Held;
        return JoinTheRest(root, passed - height, height, ref dealer);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Draw<TDealer>(int item, int[] cards, int[] tops, ref TDealer dealer)
        where TDealer : IDealer =>
        tops[item] < _piles.Shuffled[item] || _piles.ShuffleMore(item, ref dealer) ? cards[tops[item]++] : OutOfCards;

    /// <summary>Walks from the first item past so many stop cards, and returns the item that draws the next one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindRoot<TDealer>(int toPass, ref TDealer dealer)
        where TDealer : IDealer
    {
        var (cards, tops, visits) = (_piles.Cards, _piles.Tops, _visits);
        for (var item = _order[0]; ;)
        {
            int card, held = 0;
            for (; (card = Draw(item, cards, tops, ref dealer)) == Piles.Stop && toPass > 0; toPass--)
                held++;

            // Overwriting an item's earlier exit is what erases the loops.
            visits[item] = (card, held);
            if (card < 0)
                return card == Piles.Stop ? item : OutOfCards;
            item = card;
        }
    }

    /// <summary>Walks from each other item to the tree. The attempt stands for as long as erased + height stays below the patience.</summary>
    /// <param name="root">What to return if it stands.</param>
    /// <param name="erased">Stop cards passed in loops that were erased.</param>
    /// <param name="height">The greatest depth in the tree.</param>
    /// <param name="dealer">The random choices.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int JoinTheRest<TDealer>(int root, int erased, int height, ref TDealer dealer)
        where TDealer : IDealer
    {
        var (cards, tops, visits, depth) = (_piles.Cards, _piles.Tops, _visits, _depth);
        foreach (var first in _order)
        {
            if (depth[first] != NotInTree)
                continue;

            var (item, passed) = (first, 0);
            do
            {
                int card, held = 0;
                for (; (card = Draw(item, cards, tops, ref dealer)) == Piles.Stop; held++)
                {
                    // Each stop card passed will count as erased or as depth, so the attempt may be lost already.
                    if (erased + ++passed >= patience)
                        return Failed;
                }

                if (card == OutOfCards)
                    return OutOfCards;
                visits[item] = (card, held);
                item = card;
            }
            while (depth[item] == NotInTree);

            var reach = depth[item];
            if (passed > 0)
            {
                for (item = first; depth[item] == NotInTree; item = visits[item].Next)
                    (reach, passed) = (reach + visits[item].Held, passed - visits[item].Held);
                (erased, height) = (erased + passed, Math.Max(height, reach));
                if (erased + height >= patience)
                    return Failed;
            }

            for (item = first; depth[item] == NotInTree; item = visits[item].Next)
                (depth[item], reach) = (reach, reach - visits[item].Held);
        }

        return root;
    }
}
