using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Methods.Forest;

/// <summary>One item's pile. Its top card is kept at hand, so that a walk never waits for memory.</summary>
internal struct Pile(int top, int place)
{
    private int _top = top;
    private int _place = place;

    /// <summary>Where the top card lies among the cards.</summary>
    public readonly int Place => _place;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Draw(int[] cards)
    {
        var card = _top;
        _top = cards[++_place];
        return card;
    }
}

/// <summary>
/// The cards of one block, shuffled, a pile for each item. A card is the id of the item to go to, and a stop card is
/// ~id of its own item.
/// </summary>
internal sealed class Piles(Weights weights, Scratch? scratch)
{
    /// <summary>The card under every pile. Nothing may be drawn after it.</summary>
    public const int Bottom = int.MinValue;

    /// <summary>Random choices are made so many at a time, in loops of their own.</summary>
    private const int Batch = 512;

    private readonly AliasTable _stops = new(weights.Relative);
    private readonly int[] _starts = new int[weights.Count];
    private readonly int[] _ends = new int[weights.Count];

    public int[] Cards { get; private set; } = [];

    public Pile[] All { get; } = new Pile[weights.Count];

    /// <summary>An item's pile as it was dealt, from the top.</summary>
    public Span<int> this[int item] => Cards.AsSpan(_starts[item].._ends[item]);

    public void Deal<TDealer>(Block block, int stopCards, ref TDealer dealer)
        where TDealer : IDealer
    {
        LayOut(CountLosses(block), DealStops(stopCards, ref dealer));
        if (!block.IsPairs || weights.NeedsLogs)
            DealSets(block, ref dealer);
        else if (weights.IsUniform)
            DealAll(Pair.All(block.Members), Cards, _ends);
        else
            DealPairs(Pair.All(block.Members), ref dealer);

        for (var item = 0; item < All.Length; item++)
        {
            dealer.Shuffle(this[item]);
            Finish(item);
        }
    }

    /// <summary>
    /// Takes over the unread cards of piles that have one item more, all but those on that item's pile or pointing to
    /// it. The stop cards stay as they lie: with new ones, the sizes of the old piles would bias the next root.
    /// </summary>
    public void TakeUnread(Piles from, int without)
    {
        Cards = new int[from.Cards.Length];
        var end = 0;
        for (var item = 0; item < All.Length; item++)
        {
            var old = item < without ? item : item + 1;
            _starts[item] = end;
            foreach (var card in from.Cards.AsSpan(from.All[old].Place..from._ends[old]))
            {
                if (card < 0)
                    Cards[end++] = ~item;
                else if (card != without)
                    Cards[end++] = card < without ? card : card - 1;
            }

            _ends[item] = end++;
            Finish(item);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static unsafe void DealAll(ReadOnlySpan<Pair> pairs, int[] cards, int[] ends)
    {
        foreach (var (winner, loser) in pairs)
        {
            // There are more piles than the processor would think to fetch ahead for.
            ref var card = ref cards[ends[loser]++];
            card = winner;
            if (Sse.IsSupported)
                Sse.Prefetch0((int*)Unsafe.AsPointer(ref card) + 16);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DealPairs<TDealer>(ReadOnlySpan<Pair> pairs, ref TDealer dealer)
        where TDealer : IDealer
    {
        Span<Pair> kept = stackalloc Pair[Batch];
        for (var start = 0; start < pairs.Length; start += Batch)
        {
            var batch = pairs.Slice(start, Math.Min(Batch, pairs.Length - start));
            var count = dealer.Thin(batch, weights.Relative, kept);
            DealAll(kept[..count], Cards, _ends);
        }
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

    private void Finish(int item)
    {
        Cards[_ends[item]] = Bottom;
        All[item] = new Pile(Cards[_starts[item]], _starts[item]);
    }

    /// <summary>Each stop card is dealt on its own. Fixed shares would be cheaper, and would bias the roots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] DealStops<TDealer>(int stopCards, ref TDealer shared)
        where TDealer : IDealer
    {
        var stops = new int[weights.Count];
        var dealer = shared;
        for (var card = 0; card < stopCards; card++)
            stops[_stops.Pick(ref dealer)]++;
        shared = dealer;
        return stops;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] CountLosses(Block block)
    {
        var losses = new int[weights.Count];
        if (block.IsPairs)
        {
            foreach (var pair in Pair.All(block.Members))
                losses[pair.Loser]++;
            return losses;
        }

        for (var i = 0; i < block.Count; i++)
        {
            foreach (var loser in block[i][1..])
                losses[loser]++;
        }

        return losses;
    }

    /// <summary>
    /// Gives each pile room for its stop cards, a card for each loss and its bottom, and puts the stop cards in.
    /// </summary>
    private void LayOut(int[] losses, int[] stops)
    {
        // Drawing the last pile's bottom looks one card further.
        var room = losses.Sum() + stops.Sum() + stops.Length + 1;
        if (Cards.Length < room)
            Cards = scratch?.Rent(room) ?? GC.AllocateUninitializedArray<int>(room);

        var start = 0;
        for (var item = 0; item < stops.Length; item++)
        {
            _starts[item] = start;
            _ends[item] = start + stops[item];
            this[item].Fill(~item);
            start += stops[item] + losses[item] + 1;
        }
    }
}
