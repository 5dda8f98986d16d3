using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Sampling;

/// <summary>
/// Propp and Wilson's cycle popping over the cards of one block. Between attempts its whole state is the piles,
/// which the block and the seed give again, so a lost block is simply dealt anew.
/// </summary>
internal sealed class ForestKernel(Weights weights)
{
    /// <summary>The attempt found a second root.</summary>
    public const int Failed = -1;

    /// <summary>A needed pile was empty, and the block is spent.</summary>
    public const int OutOfCards = -2;

    private const int Stop = -1;

    private readonly int[] _pileStart = new int[weights.Count];
    private readonly int[] _pileSize = new int[weights.Count];
    private readonly int[] _next = new int[weights.Count];
    private readonly bool[] _inTree = new bool[weights.Count];
    private readonly double[] _cumulative = RunningTotal(weights.Relative);
    private int[] _cards = [];

    /// <summary>Replaces the piles with the cards of a block and the given number of stop cards.</summary>
    public void Deal<TDealer>(Block block, int stopCards, ref TDealer dealer)
        where TDealer : IDealer
    {
        // Each stop card is dealt on its own. Fixed shares would be cheaper, and would bias the roots.
        var stops = new int[weights.Count];
        for (var card = 0; card < stopCards; card++)
            stops[dealer.Pick(_cumulative)]++;

        LayOutPiles(block, stops);
        if (block.IsPairs)
            DealPairs(block.Members, ref dealer);
        else
            DealSets(block, ref dealer);
    }

    /// <summary>Returns a sample, <see cref="Failed"/> or <see cref="OutOfCards"/>.</summary>
    public int Attempt<TDealer>(ref TDealer dealer)
        where TDealer : IDealer
    {
        var (cards, pileStart, pileSize, next, inTree) = (_cards, _pileStart, _pileSize, _next, _inTree);
        Array.Clear(inTree);
        var root = Failed;
        for (var first = 0; first < inTree.Length; first++)
        {
            for (var item = first; !inTree[item];)
            {
                var size = pileSize[item];
                if (size == 0)
                    return OutOfCards;

                var drawn = pileStart[item] + dealer.Below(size);
                var card = cards[drawn];
                cards[drawn] = cards[pileStart[item] + size - 1];
                pileSize[item] = size - 1;
                if (card != Stop)
                {
                    // Overwriting an item's earlier exit is what erases the loops.
                    item = next[item] = card;
                }
                else if (root == Failed)
                {
                    root = item;
                    inTree[item] = true;
                }
                else
                {
                    return Failed;
                }
            }

            for (var item = first; !inTree[item]; item = next[item])
                inTree[item] = true;
        }

        return root;
    }

    private static double[] RunningTotal(double[] values)
    {
        var total = 0.0;
        return [.. values.Select(value => total += value)];
    }

    /// <summary>Gives each pile room for its stop cards and a card for each loss, and puts the stop cards in.</summary>
    private void LayOutPiles(Block block, int[] stops)
    {
        var losses = _pileSize;
        Array.Clear(losses);
        if (block.IsPairs)
        {
            var pairs = block.Members;
            for (var i = 1; i < pairs.Length; i += 2)
                losses[pairs[i]]++;
        }
        else
        {
            for (var i = 0; i < block.Count; i++)
            {
                foreach (var loser in block[i][1..])
                    losses[loser]++;
            }
        }

        var room = losses.Sum() + stops.Sum();
        if (_cards.Length < room)
            _cards = GC.AllocateUninitializedArray<int>(room);

        for (int item = 0, start = 0; item < stops.Length; item++)
        {
            _pileStart[item] = start;
            _cards.AsSpan(start, stops[item]).Fill(Stop);
            start += stops[item] + losses[item];
            _pileSize[item] = stops[item];
        }
    }

    private void DealPairs<TDealer>(ReadOnlySpan<int> pairs, ref TDealer dealer)
        where TDealer : IDealer
    {
        var (cards, pileStart, pileSize, uniform) = (_cards, _pileStart, _pileSize, weights.IsUniform);
        for (var i = 0; i + 1 < pairs.Length; i += 2)
        {
            var (winner, loser) = (pairs[i], pairs[i + 1]);
            cards[pileStart[loser] + pileSize[loser]] = winner;
            if (uniform)
            {
                pileSize[loser]++;
                continue;
            }

            var (numerator, denominator) = weights.Odds(loser, winner);
            pileSize[loser] += dealer.Chance(numerator, denominator) ? 1 : 0;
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
                _cards[_pileStart[loser] + _pileSize[loser]++] = set[0];
        }
    }
}
