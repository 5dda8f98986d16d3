using System.Runtime.CompilerServices;
using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Methods.Forest;

/// <summary>
/// Propp and Wilson's cycle popping over the cards of one block; docs/algorithms.md shows why it is exact. Between
/// attempts its whole state is the piles, which the block and the seed give again, so a lost block is simply dealt
/// anew.
/// </summary>
/// <param name="weights">p.</param>
/// <param name="patience">
/// M: the root is where the first walk draws one of its first M stop cards, picked at random.
/// </param>
/// <param name="scratch">Where to keep the cards.</param>
internal sealed class ForestKernel(Weights weights, int patience, Scratch? scratch = null)
{
    /// <summary>Some other root of the same tree would have been out of the first walk's reach.</summary>
    public const int Failed = -1;

    /// <summary>A needed pile was empty, and the block is spent.</summary>
    public const int OutOfCards = -2;

    private readonly Piles _piles = new(weights, scratch);

    // The items in a line: those in the tree, then the running walk with its loops erased, then the rest.
    private readonly int[] _line = new int[weights.Count];
    private readonly int[] _places = new int[weights.Count];
    private readonly int[] _firstLine = new int[weights.Count];
    private readonly int[] _firstPlaces = new int[weights.Count];

    // For each item's last visit by the first walk: where it led, and the stop cards passed during it.
    private readonly (int Next, int Held)[] _visits = new (int, int)[weights.Count];

    // An item's depth is the number of stop cards held on the tree's path to it from the first item, both ends
    // included. By place, it is _reach[Walk] − Above: the depth at which its walk began, less what that walk held
    // before it.
    private readonly (int Walk, int Above)[] _marks = new (int, int)[weights.Count];
    private readonly int[] _reach = new int[weights.Count];

    /// <summary>
    /// More stop cards tell the walks' progress more finely, and take more time to draw. This balances the two.
    /// </summary>
    public static int PatienceFor(int itemCount) => (int)Math.Clamp(Math.Sqrt(itemCount), 3, 32);

    /// <summary>Replaces the piles with the cards of a block and the given number of stop cards.</summary>
    public void Deal<TDealer>(Block block, int stopCards, ref TDealer dealer)
        where TDealer : IDealer
    {
        _piles.Deal(block, stopCards, ref dealer);
        LineUp();
    }

    /// <summary>
    /// A kernel that goes on with the unread cards, among the other items. Those after this one move down by one.
    /// </summary>
    public ForestKernel Without(int item, int newPatience)
    {
        var rest = new ForestKernel(new Weights([.. weights.Logs[..item], .. weights.Logs[(item + 1)..]]), newPatience);
        rest._piles.TakeUnread(_piles, without: item);
        rest.LineUp();
        return rest;
    }

    /// <summary>Returns a sample, <see cref="Failed"/> or <see cref="OutOfCards"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Attempt<TDealer>(ref TDealer dealer)
        where TDealer : IDealer
    {
        var passed = dealer.Below(patience);
        var root = FindRoot(passed);
        if (root == OutOfCards)
            return OutOfCards;

        // Starting from the line that the last attempt left would let its root steer this one.
        _firstLine.AsSpan().CopyTo(_line);
        _firstPlaces.AsSpan().CopyTo(_places);
        var size = 0;
        var height = 0;
        for (var item = _line[0]; item >= 0; item = _visits[item].Next)
        {
            height += _visits[item].Held;
            _marks[size] = (0, -height);
            Move(_line, _places, item, _places[item], size++);
        }

        return JoinTheRest(root, size, passed - height, height);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Move(int[] line, int[] places, int item, int from, int to)
    {
        var other = line[to];
        line[from] = other;
        places[other] = from;
        line[to] = item;
        places[item] = to;
    }

    private void LineUp()
    {
        // Small piles go last, so that a failing attempt seldom takes their cards. The order may follow the piles'
        // sizes, which moving a root leaves as they are. It may not follow anything else about the cards.
        var keys = new long[_line.Length];
        for (var item = 0; item < keys.Length; item++)
            keys[item] = ((long)-_piles[item].Length << 32) + item;
        Array.Sort(keys);
        for (var place = 0; place < keys.Length; place++)
        {
            var item = (int)keys[place];
            _firstLine[place] = item;
            _firstPlaces[item] = place;
        }
    }

    /// <summary>
    /// Walks from the first item past so many stop cards, and returns the item that draws the next one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindRoot(int toPass)
    {
        var cards = _piles.Cards;
        var piles = _piles.All;
        var visits = _visits;
        var item = _firstLine[0];
        var held = 0;
        while (true)
        {
            var card = piles[item].Draw(cards);
            if (card == Piles.Bottom)
                return OutOfCards;

            // Overwriting an item's earlier exit is what erases the loops.
            visits[item] = (card, held);

            // All ones for a stop card, which leads back to its own item. A branch on it could not be predicted.
            var stop = card >> 31;
            toPass += stop;
            if (toPass < 0)
                return item;

            item = card ^ stop;
            held = (held + 1) & stop;
        }
    }

    /// <summary>
    /// Walks from each other item to the tree. The attempt stands for as long as erased + height stays below the
    /// patience.
    /// </summary>
    /// <param name="root">What to return if it stands.</param>
    /// <param name="size">Items in the tree.</param>
    /// <param name="erased">Stop cards passed in loops that were erased.</param>
    /// <param name="height">The greatest depth in the tree.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int JoinTheRest(int root, int size, int erased, int height)
    {
        var cards = _piles.Cards;
        var piles = _piles.All;
        var line = _line;
        var places = _places;
        var marks = _marks;
        var reaches = _reach;
        if (size == line.Length)
            return root;

        marks[size] = (size, 0);
        var item = line[size];
        var end = size + 1;
        var held = 0;
        while (true)
        {
            var card = piles[item].Draw(cards);
            if (card < 0)
            {
                if (card == Piles.Bottom)
                    return OutOfCards;

                // Each stop card passed will count as erased or as depth, so the attempt may be lost already.
                held++;
                if (erased + held >= patience)
                    return Failed;
                continue;
            }

            var place = places[card];
            var (walk, above) = marks[place];
            if ((uint)(place - size) < (uint)(end - size))
            {
                // The walk met itself, and the loop is erased.
                erased += held - above;
                held = above;
                item = card;
                end = place + 1;
                if (erased + height >= patience)
                    return Failed;
                continue;
            }

            // All ones if the walk met the tree, which no branch could predict. The next item in line then begins a new
            // walk.
            var met = (place - size) >> 31;
            var reach = (reaches[walk] - above + held) & met;
            reaches[size] = reach;
            if (reach > height)
            {
                height = reach;
                if (erased + height >= patience)
                    return Failed;
            }

            if (end == line.Length)
                return root;

            var other = line[end];
            item = card + ((other - card) & met);
            place += (end - place) & met;
            size += (end - size) & met;
            held &= ~met;
            line[place] = other;
            places[other] = place;
            line[end] = item;
            places[item] = end;
            marks[end++] = (size, held);
        }
    }
}
