using System.Runtime.CompilerServices;

namespace DistributedSampler.Core.Data;

/// <summary>A comparison of two items, with what a pair of winner and loser leaves out.</summary>
/// <param name="First">The home, white or left side; the winner where the input has no sides.</param>
/// <param name="Second">The other item.</param>
/// <param name="Share">The first's share of the win: 1, 0, a half for a tie, or a fraction.</param>
/// <param name="Count">How often it happened, times the row's weight. Above zero.</param>
/// <param name="Traits">What else is known of it.</param>
internal readonly record struct Game(int First, int Second, double Share, double Count, GameTraits Traits)
{
    public const double Tie = 0.5;

    /// <summary>Half of a win for each side that is no tie, as the middle of a scale of grades is.</summary>
    public const double EvenSplit = 0.5000000000000001;

    public bool HasSides => (Traits & GameTraits.Sided) != 0;

    /// <summary>Whether the first side had the advantage of home, white or first position.</summary>
    public bool FirstHasAdvantage => (Traits & (GameTraits.Sided | GameTraits.Neutral)) == GameTraits.Sided;

    /// <summary>Whether one item took the whole win.</summary>
    public bool IsDecided => Share * (1 - Share) == 0;

    /// <summary>Of a decided game. A branch on who won would be guessed wrong half of the time.</summary>
    public int Winner
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Second ^ ((First ^ Second) * (Share > Tie ? 1 : 0));
    }

    public int Loser
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => First ^ Second ^ Winner;
    }

    /// <summary>
    /// Passes it to a sink that knows only wins and ties. A fraction is a part of a win for each item.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTo(IComparisonSink sink)
    {
        if (IsDecided)
        {
            sink.AddPair(Winner, Loser, Count);
        }
        else if (Share == Tie)
        {
            sink.AddTie(First, Second, Count);
        }
        else
        {
            sink.AddPair(First, Second, Share * Count);
            sink.AddPair(Second, First, (1 - Share) * Count);
        }
    }
}

[Flags]
internal enum GameTraits : byte
{
    None = 0,

    /// <summary>Which item is first was settled before the result.</summary>
    Sided = 1,

    /// <summary>It was played on neutral ground.</summary>
    Neutral = 2,

    /// <summary>A tie in which both were called bad.</summary>
    BothBad = 4,

    /// <summary>It comes from a row of totals, whose maker may have put the two items in any order.</summary>
    Totalled = 8,
}
