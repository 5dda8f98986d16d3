using System.Runtime.CompilerServices;
using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Sampling;

/// <summary>The cards of one block, a pile for each item. A card is the id of the item to go to, or <see cref="Stop"/>.</summary>
internal sealed class Piles(Weights weights, Scratch? scratch)
{
    public const int Stop = -1;

    private readonly AliasTable _stops = new(weights.Relative);

    // Item x's pile runs from Tops[x] up to _ends[x], and is shuffled up to Shuffled[x].
    private readonly int[] _ends = new int[weights.Count];

    public int[] Cards { get; private set; } = [];

    public int[] Tops { get; } = new int[weights.Count];

    public int[] Shuffled { get; } = new int[weights.Count];

    public int Size(int item) => _ends[item] - Tops[item];

    /// <summary>
    /// Shuffles some more of a pile to its top, and tells whether any was left. Most piles are never used up, and
    /// shuffling a stretch at once is far quicker than picking each card when it is wanted.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public bool ShuffleMore<TDealer>(int item, ref TDealer shared)
        where TDealer : IDealer
    {
        var pile = Cards.AsSpan(Shuffled[item].._ends[item]);
        var (dealer, stretch) = (shared, (pile.Length + 7) / 8);
        for (var i = 0; i < stretch; i++)
        {
            var picked = i + dealer.Below(pile.Length - i);
            (pile[i], pile[picked]) = (pile[picked], pile[i]);
        }

        shared = dealer;
        Shuffled[item] += stretch;
        return stretch > 0;
    }

    public void Deal<TDealer>(Block block, int stopCards, ref TDealer dealer)
        where TDealer : IDealer
    {
        LayOut(CountLosses(block), DealStops(stopCards, ref dealer));
        if (!block.IsPairs || weights.NeedsLogs)
            DealSets(block, ref dealer);
        else if (weights.IsUniform)
            DealUniformPairs(block.Members, Cards, _ends);
        else
            DealPairs(block.Members, Cards, _ends, weights.Relative, ref dealer);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DealUniformPairs(ReadOnlySpan<int> pairs, int[] cards, int[] ends)
    {
        foreach (var (winner, loser) in Pair.All(pairs))
            cards[ends[loser]++] = winner;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DealPairs<TDealer>(ReadOnlySpan<int> pairs, int[] cards, int[] ends, double[] p, ref TDealer shared)
        where TDealer : IDealer
    {
        var dealer = shared;
        foreach (var (winner, loser) in Pair.All(pairs))
        {
            // The card is always written, and the coin decides whether it stays. A branch here could not be predicted.
            var end = ends[loser];
            cards[end] = winner;
            ends[loser] = end + Unsafe.BitCast<bool, byte>(dealer.Chance(p[loser], p[winner]));
        }

        shared = dealer;
    }

    private void DealSets<TDealer>(Block block, ref TDealer dealer)
        where TDealer : IDealer
    {
        for (var i = 0; i < block.Count; i++)
        {
            // One loser only: cards for several would tie their piles together.
            var set = block[i];
            var loser = set[1 + dealer.Below(set.Length - 1)];
            var (numerator, denominator) = weights.Odds(loser, set[0]);
            if (dealer.Chance(numerator, denominator))
                Cards[_ends[loser]++] = set[0];
        }
    }

    /// <summary>Each stop card is dealt on its own. Fixed shares would be cheaper, and would bias the roots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] DealStops<TDealer>(int stopCards, ref TDealer shared)
        where TDealer : IDealer
    {
        var (stops, dealer) = (new int[weights.Count], shared);
        for (var card = 0; card < stopCards; card++)
            stops[_stops.Pick(ref dealer)]++;
        shared = dealer;
        return stops;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] CountLosses(Block block)
    {
        var losses = new int[weights.Count];
        foreach (var pair in Pair.All(block.IsPairs ? block.Members : []))
            losses[pair.Loser]++;
        for (var i = 0; !block.IsPairs && i < block.Count; i++)
        {
            foreach (var loser in block[i][1..])
                losses[loser]++;
        }

        return losses;
    }

    /// <summary>Gives each pile room for its stop cards and a card for each loss, and puts the stop cards in.</summary>
    private void LayOut(int[] losses, int[] stops)
    {
        var room = losses.Sum() + stops.Sum();
        if (Cards.Length < room)
            Cards = scratch?.Rent(room) ?? GC.AllocateUninitializedArray<int>(room);

        for (int item = 0, start = 0; item < stops.Length; start += stops[item] + losses[item], item++)
        {
            (Tops[item], Shuffled[item], _ends[item]) = (start, start, start + stops[item]);
            Cards.AsSpan(start, stops[item]).Fill(Stop);
        }
    }
}
