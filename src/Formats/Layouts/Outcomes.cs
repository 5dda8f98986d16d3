using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Layouts;

/// <summary>Reads the ways of saying which of two sides won, as the first side's share of the win.</summary>
internal sealed class Outcomes
{
    public const string Remedy = "Say how outcomes are written with --outcomes FIRST,SECOND,TIE.";

    /// <summary>The share of a game that was not played.</summary>
    public const double Unplayed = -1;

    private const int MostRemembered = 1_000;

    private static readonly string[] TieKeys =
    [
        "tie",
        "ties",
        "tied",
        "draw",
        "drawn",
        "d",
        "t",
        "equal",
        "even",
        "same",
        "both",
        "neither",
        "nopreference",
        "tiebothbad",
        "bothbad",
        "tiebothgood",
        "bothgood",
        "botharebad",
        "botharegood",
        "equallygood",
        "equallybad",
    ];

    private static readonly string[] UnplayedKeys =
    [
        "unplayed",
        "notplayed",
        "postponed",
        "cancelled",
        "canceled",
        "abandoned",
        "noresult",
        "scheduled",
    ];

    private readonly Dictionary<string, double?>.AlternateLookup<ReadOnlySpan<char>> _known = new Dictionary<
        string,
        double?
    >(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly Table _table;
    private readonly ColumnPair _sides;
    private readonly HashSet<double> _numbersSeen = [];
    private bool _sawX;

    public Outcomes(Table table, ColumnPair sides)
    {
        (_table, _sides) = (table, sides);
        var given = table.Context.Options.Outcomes ?? [];
        AreGiven = given.Count > 0;
        for (var i = 0; i < given.Count; i++)
            _known.Dictionary[given[i]] = i switch
            {
                0 => 1,
                1 => 0,
                _ => 0.5,
            };
    }

    /// <summary>Whether the user listed the spellings, in which case nothing else is an outcome.</summary>
    public bool AreGiven { get; }

    public static double ShareFromScores(double first, double second) =>
        first > second ? 1
        : first < second ? 0
        : 0.5;

    /// <summary>The first side's share, <see cref="Unplayed"/>, or null if this is no known spelling.</summary>
    public double? Share(ReadOnlySpan<char> cell)
    {
        if (_known.TryGetValue(cell, out var share))
            return share;
        share =
            Numbers.IsMissing(cell) ? Unplayed
            : AreGiven ? null
            : FromNumber(cell) ?? FromScore(cell) ?? FromWord(Header.Key(cell));
        if (_known.Dictionary.Count < MostRemembered)
            _known[cell] = share;
        return share;
    }

    /// <summary>
    /// Notes that a cell was taken as an outcome. 0 is a loss beside 1, but a tie beside 2 or -1, and X is a side
    /// beside Y but a tie beside digits, so an input that mixes them has been misread.
    /// </summary>
    public void CheckConvention(ReadOnlySpan<char> cell)
    {
        if (AreGiven || cell.Length > 4)
            return;
        if (cell is "x" or "X" && Share(cell) == 1)
            _sawX = true;
        else if (
            !_table.Numbers.TryParse(cell, out var number)
            || !double.IsInteger(number)
            || !_numbersSeen.Add(number)
        )
            return;
        if (_numbersSeen.Contains(0) && (_numbersSeen.Contains(2) || _numbersSeen.Contains(-1)))
            throw new BadInputException(
                $"the outcomes include both 0 and {(_numbersSeen.Contains(2) ? 2 : -1)}, so 0 may be a loss or a tie. {Remedy}"
            );
        if (_sawX && _numbersSeen.Count > 0)
            throw new BadInputException(
                $"the outcomes include both X and digits, so X may be a side or a tie. {Remedy}"
            );
    }

    private double? FromNumber(ReadOnlySpan<char> cell) =>
        cell is "½" or "1/2" or "=" ? 0.5
        : !_table.Numbers.TryParse(cell, out var number) ? null
        : number switch
        {
            >= 0 and <= 1 => number,
            2 or -1 => 0,
            _ => null,
        };

    /// <summary>A result such as 2-1, 0:3 or 1/2-1/2.</summary>
    private double? FromScore(ReadOnlySpan<char> cell)
    {
        var dash = cell.IndexOfAny('-', ':', '\u2013');
        if (dash <= 0)
            return null;
        var first = cell[..dash].Trim();
        var second = cell[(dash + 1)..].Trim();
        if (first is "1/2" or "½" && first.SequenceEqual(second))
            return 0.5;
        return _table.Numbers.TryParse(first, out var a) && _table.Numbers.TryParse(second, out var b)
            ? ShareFromScores(a, b)
            : null;
    }

    private double? FromWord(string key)
    {
        if (TieKeys.Contains(key))
            return 0.5;
        if (UnplayedKeys.Contains(key))
            return Unplayed;
        if (key is "win" or "won" or "w" or "true" or "yes")
            return 1;
        if (key is "loss" or "lose" or "lost" or "false" or "no" || (key == "l" && _sides.Marks.First != "left"))
            return 0;
        foreach (var suffix in (string[])["wins", "win", "won", "isbetter", "better", ""])
        {
            if (
                key.Length > suffix.Length
                && key.EndsWith(suffix, StringComparison.Ordinal)
                && FromSide(key[..^suffix.Length]) is { } share
            )
                return share;
        }

        return null;
    }

    private double? FromSide(string key)
    {
        var (first, second) = (_table.Header.Keys[_sides.First], _table.Header.Keys[_sides.Second]);
        if (key == first || key == second)
            return key == first ? 1 : 0;
        if (_sides.Marks.First == "home" || first.Contains("home", StringComparison.Ordinal))
            return key switch
            {
                "h" or "home" or "hometeam" => 1,
                "a" or "away" or "awayteam" or "v" or "visitor" => 0,
                "x" => 0.5,
                _ => null,
            };
        if (key == _sides.Marks.First || key == _sides.Marks.Second)
            return key == _sides.Marks.First ? 1 : 0;
        if (_sides.Marks.First == "white")
            return key == "b" ? 0 : null;
        return key switch
        {
            "left" or "l" or "first" or "a" or "x" or "modela" or "player1" or "p1" or "team1" => 1,
            "right" or "r" or "second" or "b" or "y" or "modelb" or "player2" or "p2" or "team2" => 0,
            _ => null,
        };
    }
}
