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
/// <param name="version">How to deal.</param>
/// <param name="scratch">Where to keep the cards.</param>
internal sealed class ForestKernel(Weights weights, int patience, ForestVersion version, Scratch? scratch = null)
{
    /// <summary>Some other root of the same tree would have been out of the first walk's reach.</summary>
    public const int Failed = -1;

    /// <summary>A needed pile was empty, and the block is spent.</summary>
    public const int OutOfCards = -2;

    /// <summary>Piles of at least this share of the largest take turns to start an attempt.</summary>
    private const double NearLargest = 0.9;

    private readonly Piles _piles = new(weights, version, scratch);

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

    // The first item gives a card to every attempt, and would run out early if it were always the same.
    private int _starters;
    private int _turn;

    private bool _isSpent;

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
        var others = new Weights([.. weights.Logs[..item], .. weights.Logs[(item + 1)..]]);
        var rest = new ForestKernel(others, newPatience, version);
        rest._piles.TakeUnread(_piles, without: item);
        rest.LineUp();
        return rest;
    }

    /// <summary>Returns a sample, <see cref="Failed"/> or <see cref="OutOfCards"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Attempt<TDealer>(ref TDealer dealer)
        where TDealer : IDealer
    {
        // Past a pile's bottom lie the cards of another, or none at all.
        var outcome = _isSpent ? OutOfCards : BuildTree(dealer.Below(patience));
        _isSpent = outcome == OutOfCards;
        return outcome;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int BuildTree(int passed)
    {
        var first = _firstLine[_turn];
        _turn = _turn + 1 < _starters ? _turn + 1 : 0;
        var root = FindRoot(first, passed);
        if (root == OutOfCards)
            return OutOfCards;

        // Starting from the line that the last attempt left would let its root steer this one.
        _firstLine.AsSpan().CopyTo(_line);
        _firstPlaces.AsSpan().CopyTo(_places);
        var size = 0;
        var height = 0;
        for (var item = first; item >= 0; item = _visits[item].Next)
        {
            height += _visits[item].Held;
            _marks[size] = (0, -height);
            Move(_line, _places, item, _places[item], size++);
        }

        return JoinTheRest(root, size, patience - (passed - height), height);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Move(int[] line, int[] places, int item, int from, int to)
    {
        var other = line.At(to);
        line.At(from) = other;
        places.At(other) = from;
        line.At(to) = item;
        places.At(item) = to;
    }

    private void LineUp()
    {
        // Small piles go last, so that a failing attempt seldom takes their cards. The order may follow the piles'
        // sizes, which moving a root leaves as they are. It may not follow anything else about the cards.
        var keys = new long[_line.Length];
        for (var item = 0; item < keys.Length; item++)
            keys[item] = ((long)-_piles.Sizes[item] << 32) + item;
        Array.Sort(keys);
        for (var place = 0; place < keys.Length; place++)
        {
            var item = (int)keys[place];
            _firstLine[place] = item;
            _firstPlaces[item] = place;
        }

        var least = NearLargest * _piles.Sizes[_firstLine[0]];
        _starters = version == ForestVersion.First ? 1 : _piles.Sizes.Count(size => size >= least);
        _turn = 0;
        _isSpent = false;
    }

    /// <summary>
    /// Walks from the first item past so many stop cards, and returns the item that draws the next one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindRoot(int item, int toPass)
    {
        var cards = _piles.Cards;
        var slots = _piles.Slots;
        var piles = _piles.All;
        var visits = _visits;
        var toPassOnArrival = toPass;
        while (true)
        {
            ref var pile = ref piles.At(item);
            var stops = pile.StopsOnTop(slots);
            if (stops > toPass)
            {
                pile.Pass(toPass + 1);
                visits.At(item) = (-1, toPassOnArrival);
                return item;
            }

            toPass -= stops;
            if (stops == Pile.Sight)
            {
                pile.Pass(stops);
                continue;
            }

            var card = pile.Draw(cards, stops);
            if (card == Piles.Bottom)
                return OutOfCards;

            // Overwriting an item's earlier exit is what erases the loops.
            visits.At(item) = (card, toPassOnArrival - toPass);
            toPassOnArrival = toPass;
            item = card;
        }
    }

    /// <summary>
    /// Walks from each other item to the tree. The attempt stands for as long as erased + height stays below the
    /// patience.
    /// </summary>
    /// <param name="root">What to return if it stands.</param>
    /// <param name="size">Items in the tree.</param>
    /// <param name="room">The patience, less the stop cards passed in loops that were erased.</param>
    /// <param name="height">The greatest depth in the tree.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int JoinTheRest(int root, int size, int room, int height)
    {
        var cards = _piles.Cards;
        var slots = _piles.Slots;
        var piles = _piles.All;
        var line = _line;
        var places = _places;
        var marks = _marks;
        var reaches = _reach;
        if (size == line.Length)
            return root;

        marks.At(size) = (size, 0);
        var item = line.At(size);
        var end = size + 1;
        var held = 0;
        while (true)
        {
            // Each stop card passed will count as erased or as depth, so the attempt may be lost already.
            ref var pile = ref piles.At(item);
            var stops = pile.StopsOnTop(slots);
            if (held + stops >= room)
            {
                pile.Pass(room - held);
                return Failed;
            }

            held += stops;
            if (stops == Pile.Sight)
            {
                pile.Pass(stops);
                continue;
            }

            var card = pile.Draw(cards, stops);
            if (card == Piles.Bottom)
                return OutOfCards;

            var place = places.At(card);
            var (walk, above) = marks.At(place);
            if ((uint)(place - size) < (uint)(end - size))
            {
                // The walk met itself, and the loop is erased.
                room -= held - above;
                held = above;
                item = card;
                end = place + 1;
                if (height >= room)
                    return Failed;
                continue;
            }

            // All ones if the walk met the tree, which no branch could predict. The next item in line then begins a new
            // walk.
            var met = (place - size) >> 31;
            var reach = (reaches.At(walk) - above + held) & met;
            reaches.At(size) = reach;
            if (reach > height)
            {
                height = reach;
                if (height >= room)
                    return Failed;
            }

            if (end == line.Length)
                return root;

            var other = line.At(end);
            item = card + ((other - card) & met);
            place += (end - place) & met;
            size += (end - size) & met;
            held &= ~met;
            line.At(place) = other;
            places.At(other) = place;
            line.At(end) = item;
            places.At(item) = end;
            marks.At(end++) = (size, held);
        }
    }
}
