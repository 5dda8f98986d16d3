namespace DistributedSampler.Formats.Layouts.Pairs;

/// <summary>Reads the words that say which of two sides won, as the first side's share of the win.</summary>
internal sealed class OutcomeWords(Header header, ColumnPair sides)
{
    private static readonly WordList Ties = new(
        "tie ties tied draw drawn d t equal even same both neither nopreference tiebothgood bothgood botharegood "
            + "equallygood nodifference aboutthesame similar indifferent"
    );

    private static readonly WordList Unplayed = new(
        "unplayed notplayed postponed cancelled canceled abandoned noresult scheduled nocontest nc"
    );

    private static readonly WordList Wins = new("win won w true yes");
    private static readonly WordList Losses = new("loss lose lost false no");
    private static readonly WordList Degrees = new(
        "significantly slightly somewhat strongly clearly much strong slight"
    );
    private static readonly WordList Prefixes = new("prefer response answer output option assistant");
    private static readonly WordList Suffixes = new("wins win won isbetter better ispreferred preferred is");
    private static readonly WordList Home = new("h home hometeam");
    private static readonly WordList Away = new("a away awayteam v visitor");
    private static readonly WordList Firsts = new("left l first a x modela player1 p1 team1");
    private static readonly WordList Seconds = new("right r second b y modelb player2 p2 team2");

    private readonly string _first = header.Keys[sides.First];
    private readonly string _second = header.Keys[sides.Second];

    public static bool IsBothBad(string key) =>
        key.Contains("bothbad", StringComparison.Ordinal) || key is "botharebad" or "equallybad";

    public static bool IsTie(string key) => Ties.Has(key) || IsBothBad(key);

    public static bool IsUnplayed(string key) => Unplayed.Has(key);

    /// <summary>Whether a word gives a result without saying whose, as "win" does.</summary>
    public static bool IsOneSided(string key) => Wins.Has(key) || Losses.Has(key) || key == "l";

    /// <summary>Whether a word says by how much, as "much better" does.</summary>
    public static bool HasDegree(string cell) =>
        cell.Contains(">>", StringComparison.Ordinal) || Degrees.OccursIn(Header.Key(cell));

    /// <summary>The share, <see cref="PairLayout.Unplayed"/>, or null if this is no known word.</summary>
    public double? Share(ReadOnlySpan<char> cell) => FromInequality(cell) ?? FromKey(Header.Key(cell));

    private static string Without(string key, WordList words) =>
        words.All.Aggregate(key, (rest, word) => rest.Replace(word, "", StringComparison.Ordinal));

    /// <summary>A verdict such as A&gt;B, B&gt;&gt;A or [[A=B]].</summary>
    private double? FromInequality(ReadOnlySpan<char> cell)
    {
        var start = cell.IndexOfAny('>', '<', '=');
        if (start < 0)
            return null;
        var left = FromSide(Header.Key(cell[..start]));
        var right = FromSide(Header.Key(cell[start..]));
        if (left + right != 1 || left == right)
            return null;
        return cell[start] switch
        {
            '>' => left,
            '<' => right,
            _ => 0.5,
        };
    }

    private double? FromKey(string key)
    {
        if (IsTie(key))
            return 0.5;
        if (IsUnplayed(key))
            return PairLayout.Unplayed;
        if (Wins.Has(key))
            return 1;
        if (Losses.Has(key) || (key == "l" && sides.Marks.First is not ("left" or "l")))
            return 0;
        return FromPhrase(key) ?? FromPhrase(Without(key, Degrees));
    }

    /// <summary>A side with a word around it, as in "left wins" or "prefer B".</summary>
    private double? FromPhrase(string key)
    {
        foreach (var suffix in Suffixes.All.Append(""))
        {
            if (!key.EndsWith(suffix, StringComparison.Ordinal))
                continue;
            var side = key[..^suffix.Length];
            if ((FromSide(side) ?? FromSide(Without(side, Prefixes))) is { } share)
                return share;
        }

        return null;
    }

    private double? FromSide(string key)
    {
        if (key.Length == 0)
            return null;
        if (key == _first || key == _second)
            return key == _first ? 1 : 0;
        if (_first.Contains("home", StringComparison.Ordinal))
            return FromGround(key) ?? FromMark(key);
        if (_second.Contains("home", StringComparison.Ordinal))
            return 1 - FromGround(key);
        if (FromMark(key) is { } share)
            return share;
        return sides.Marks.First switch
        {
            "white" => key == "b" ? 0 : null,
            "red" or "r" => FromColour(key),
            _ when Firsts.Has(key) => 1,
            _ => Seconds.Has(key) ? 0 : null,
        };
    }

    private double? FromMark(string key)
    {
        if (key == sides.Marks.First)
            return 1;
        return key == sides.Marks.Second ? 0 : null;
    }

    private static double? FromColour(string key) =>
        key switch
        {
            "red" or "r" => 1,
            "blue" or "b" => 0,
            _ => null,
        };

    /// <summary>The home side's share.</summary>
    private static double? FromGround(string key)
    {
        if (Home.Has(key))
            return 1;
        if (Away.Has(key))
            return 0;
        return key == "x" ? 0.5 : null;
    }
}
