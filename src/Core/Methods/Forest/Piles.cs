using System.Runtime.CompilerServices;
using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Methods.Forest;

/// <summary>The cards of one block, shuffled, a pile for each item. A card is the id of the item to go to.</summary>
internal sealed class Piles(Weights weights, ForestVersion version, Scratch? scratch)
{
    /// <summary>The card under every pile. Nothing may be drawn after it.</summary>
    public const int Bottom = int.MinValue;

    /// <summary>A stop card, where a pile is written out.</summary>
    public const int Stop = -1;

    /// <summary>Random choices are made so many at a time, in loops of their own.</summary>
    private const int Batch = 512;

    private readonly int[] _starts = new int[weights.Count];
    private readonly int[] _ends = new int[weights.Count];

    public int[] Cards { get; private set; } = [];

    /// <summary>Where the stop cards lie among the cards; see <see cref="Pile"/>.</summary>
    public byte[] Slots { get; private set; } = [];

    public Pile[] All { get; } = new Pile[weights.Count];

    /// <summary>
    /// Each pile's cards and stop cards together, which moving a root leaves as they are. From the second version on,
    /// the stop cards that its weight would lead one to expect are taken off.
    /// </summary>
    public int[] Sizes { get; } = new int[weights.Count];

    private OpenPiles Open => new(Cards, _ends);

    public void Deal<TDealer>(Block block, int stopCards, ref TDealer dealer)
        where TDealer : IDealer
    {
        if (block.Members.ContainsAnyExceptInRange(0, weights.Count - 1))
            throw new ArgumentException("The block names an item that has no weight.", nameof(block));

        if (version == ForestVersion.First)
        {
            LayOut(CountLosses(block), StopCards.OneByOne(stopCards, weights.Relative, ref dealer));
            DealCards(block, ref dealer);
            TakeOutStops();
        }
        else
        {
            var stops = StopCards.ByHalving(stopCards, weights.Relative, ref dealer);
            LayOut(CountLosses(block), stops: new int[weights.Count]);
            DealCards(block, ref dealer);
            ScatterStops(stops, ref dealer);
        }
    }

    /// <summary>What is left of an item's pile, written out from the top.</summary>
    public IEnumerable<int> Unread(int item)
    {
        var pile = All[item];
        while (true)
        {
            for (; pile.StopsOnTop(Slots) > 0; pile.Pass(1))
                yield return Stop;
            var card = pile.Draw(Cards, stops: 0);
            if (card == Bottom)
                yield break;
            yield return card;
        }
    }

    /// <summary>
    /// Takes over the unread cards of piles that have one item more, all but those on that item's pile or pointing to
    /// it. The stop cards stay as they lie: with new ones, the sizes of the old piles would bias the next root.
    /// </summary>
    public void TakeUnread(Piles from, int without)
    {
        var cards = new List<int>();
        for (var item = 0; item < All.Length; item++)
        {
            var kept = from.Unread(item < without ? item : item + 1).Where(card => card != without);
            _starts[item] = cards.Count;
            cards.AddRange(kept.Select(card => card < without ? card : card - 1));
            _ends[item] = cards.Count;
            cards.Add(Bottom);
        }

        Cards = [.. cards, Bottom];
        TakeOutStops();
    }

    /// <summary>The bytes for a pile's bits and that of its bottom, in whole words.</summary>
    private static int SlotBytes(int size) => ((size >> 6) + 1) * sizeof(ulong);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void DealAll(ReadOnlySpan<Pair> pairs, OpenPiles piles)
    {
        foreach (var (winner, loser) in pairs)
            piles.Add(winner, loser);
    }

    private Span<int> Dealt(int item) => Cards.AsSpan(_starts[item].._ends[item]);

    private void DealCards<TDealer>(Block block, ref TDealer dealer)
        where TDealer : IDealer
    {
        if (block.IsPairs && weights.IsUniform)
            DealAll(Pair.All(block.Members), Open);
        else if (block.IsPairs && !weights.NeedsLogs)
            DealPairs(Pair.All(block.Members), ref dealer);
        else if (version == ForestVersion.First)
            DealSetsEvenly(block, ref dealer);
        else
            DealSets(block, ref dealer);

        for (var item = 0; item < All.Length; item++)
            dealer.Shuffle(Dealt(item));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DealPairs<TDealer>(ReadOnlySpan<Pair> pairs, ref TDealer dealer)
        where TDealer : IDealer
    {
        for (var start = 0; start < pairs.Length; start += Batch)
            dealer.Thin(pairs.Slice(start, Math.Min(Batch, pairs.Length - start)), weights.Relative, Open);
    }

    /// <summary>One loser at most gets a card: cards for several would tie their piles together.</summary>
    private void DealSets<TDealer>(Block block, ref TDealer dealer)
        where TDealer : IDealer
    {
        var room = new double[Math.Min(weights.Count, Limits.SetSize)];
        var chances = new double[room.Length];
        for (var i = 0; i < block.Count; i++)
        {
            var set = block[i];
            var shares = new SetShares(set, weights, room);
            for (var loser = 1; loser < set.Length; loser++)
                chances[loser - 1] = shares.Chance(winner: 0, loser);
            var picked = dealer.Pick(chances.AsSpan(0, set.Length - 1));
            if (picked >= 0)
                Open.Add(set[0], set[1 + picked]);
        }
    }

    private void DealSetsEvenly<TDealer>(Block block, ref TDealer dealer)
        where TDealer : IDealer
    {
        for (var i = 0; i < block.Count; i++)
        {
            var set = block[i];
            var loser = set[1 + dealer.Below(set.Length - 1)];
            var (numerator, denominator) = weights.Odds(loser, set[0]);
            Open.Add(set[0], loser, stays: dealer.Chance(numerator, denominator));
        }
    }

    /// <summary>Gives the piles their stop cards, at random places among the cards.</summary>
    private void ScatterStops<TDealer>(int[] stops, ref TDealer dealer)
        where TDealer : IDealer
    {
        var stopsPerWeight = stops.Sum() / weights.Relative.Sum();
        LayOutSlots(stops);
        var start = 0;
        for (var item = 0; item < All.Length; item++)
        {
            var size = Sizes[item];
            dealer.Scatter(Slots.AsSpan(start, SlotBytes(size)), size, count: size - stops[item]);
            start = Finish(item, start);
            Sizes[item] -= (int)(stopsPerWeight * weights.Relative[item]);
        }
    }

    /// <summary>Turns the stop cards of piles that are written out into bits.</summary>
    private void TakeOutStops()
    {
        LayOutSlots(stops: new int[All.Length]);
        var start = 0;
        for (var item = 0; item < All.Length; item++)
        {
            var written = Dealt(item);
            _ends[item] = _starts[item];
            for (var place = 0; place < written.Length; place++)
            {
                if (written[place] == Stop)
                    continue;
                SetSlot((8 * start) + place);
                Cards[_ends[item]++] = written[place];
            }

            start = Finish(item, start);
        }
    }

    private void LayOutSlots(int[] stops)
    {
        for (var item = 0; item < All.Length; item++)
            Sizes[item] = Dealt(item).Length + stops[item];

        // Each pile's bits are rounded up to a word, and the last pile's are read up to a word past their end.
        var room = SlotBytes(Cards.Length + stops.Sum()) + (All.Length * sizeof(ulong));
        if (Slots.Length < room)
            Slots = new byte[room];
        else
            Array.Clear(Slots);
    }

    /// <summary>Puts the bottom under a pile whose bits start at this byte, and returns the next pile's byte.</summary>
    private int Finish(int item, int start)
    {
        Cards[_ends[item]] = Bottom;
        SetSlot((8 * start) + Sizes[item]);
        All[item] = new Pile(Cards[_starts[item]], _starts[item], 8 * start);
        return start + SlotBytes(Sizes[item]);
    }

    private void SetSlot(int slot) => Slots[slot >> 3] |= (byte)(1 << (slot & 7));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] CountLosses(Block block)
    {
        var losses = new int[weights.Count];
        if (block.IsPairs)
        {
            foreach (var pair in Pair.All(block.Members))
                losses.At(pair.Loser)++;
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
            Dealt(item).Fill(Stop);
            start += stops[item] + losses[item] + 1;
        }
    }
}
