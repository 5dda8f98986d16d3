namespace DistributedSampler.Formats.Layouts.Pairs;

/// <summary>Finds the pairs of columns that may hold two sides' scores, or their numbers of wins.</summary>
internal static class ResultPairs
{
    private static readonly WordList WinWords = new("win won vote count");
    private static readonly WordList ScoreWords = new("score goal point pts runs");
    private static readonly WordList FalseFriends = new("country wine");
    private static readonly WordList NoResults = new("rate prob pct percent odds ratio share token word");
    private static readonly WordList Final = new("final full total scoreft ftscore ftgoal");
    private static readonly WordList Ties = new(
        "ties tie draws draw nties ndraws numties numdraws tiecount drawcount winnertie drawn tied d t"
    );
    private static readonly WordList BothBad = new("bothbad tiebothbad tiesbothbad");
    private static readonly WordList Totals = new("n games total matches played ngames trials comparisons");

    /// <summary>Names for what the first side scored and let in.</summary>
    private static readonly Marks[] ForAndAgainst = Marks.Parse(
        "gf/ga pf/pa goalsfor/goalsagainst pointsfor/pointsagainst scored/conceded r/ra tm/opp pts/opppts "
            + "score/oppscore score/opponentscore points/opppoints points/opponentpoints goals/opponentgoals "
            + "teamscore/oppscore teamscore/opponentscore teampts/opppts teampoints/opppoints"
    );

    private static readonly Marks[] HomeAndAway = Marks.Parse("fthg/ftag hg/ag");
    private static readonly Marks[] WinsAndLosses = Marks.Parse(
        "wins/losses won/lost w/l win/loss win/lose nwins/nlosses numwins/numlosses wincount/losscount winsa/lossesa "
            + "awins/alosses"
    );

    public static bool MentionsResult(ColumnPair pair) => Mentions(pair, WinWords) || Mentions(pair, ScoreWords);

    /// <summary>Pairs of scores that are equally likely by their names.</summary>
    public static List<ColumnPair> FindScores(Table table, ColumnPair sides, List<ColumnPair> pairs)
    {
        // A list of goals with their scorers is no score.
        var header = table.Header;
        var marked = FindMarked(sides, pairs, ScoreWords).FindAll(pair => !table.Sample.Column(pair.First).HasLists);
        if (marked.Count > 0)
            return marked;
        var named = sides.Marks.First == "home" ? HomeAndAway : ForAndAgainst;
        return (FindNamed(header, sides, named) ?? FindBesideSides(header, sides)) is { } scores ? [scores] : [];
    }

    /// <summary>The scores beside a winner and a loser. A ranking's points are none.</summary>
    public static ColumnPair? FindPlainScores(List<ColumnPair> pairs) => pairs.Find(pair => IsJust(pair, ScoreWords));

    public static List<ColumnPair> FindWins(Table table, ColumnPair sides, List<ColumnPair> pairs) =>
        FindMarked(sides, pairs, WinWords).FindAll(pair => !AreVerdicts(table, pair));

    /// <summary>The first side's wins and losses.</summary>
    public static ColumnPair? FindWinsAndLosses(Header header, ColumnPair sides) =>
        FindNamed(header, sides, WinsAndLosses);

    /// <summary>The first side's wins, and the number of games.</summary>
    public static ColumnPair? FindWinsAndTotal(Header header, ColumnPair sides)
    {
        var wins = header.First("wins")
            ?? header.First("wins" + sides.Marks.First)
            ?? header.First(sides.Marks.First + "wins");
        return wins is { } column && header.FindAll(Totals) is [var total] ? ColumnPair.Of(column, total) : null;
    }

    public static int[] FindTies(Header header, ColumnPair wins)
    {
        // A single letter means a tie only beside W and L.
        var isTerse = header.Keys[wins.First] == "w";
        var ties = header.FindAll(Ties).Where(column => isTerse || header.Keys[column].Length > 1);
        return [.. ties.Take(1).Concat(header.FindAll(BothBad).Take(1)).Select(header.Unique)];
    }

    private static bool Mentions(ColumnPair pair, WordList words) =>
        words.OccursIn(pair.Stem) && !FalseFriends.OccursIn(pair.Stem);

    private static bool IsJust(ColumnPair pair, WordList words) =>
        words.Has(pair.Stem) || words.Has(pair.Stem.TrimEnd('s'));

    /// <summary>Whether columns such as winner1 and winner2 each name a side, as 1 or 2.</summary>
    private static bool AreVerdicts(Table table, ColumnPair pair)
    {
        var cells = pair.Both.SelectMany(column => table.Sample.Column(column).Distinct).ToHashSet();
        return pair.Mentions("winner") && cells.Count > 0 && cells.IsSubsetOf(["1", "2"]);
    }

    /// <summary>They must be marked like the sides, or at least in an order that cannot be mistaken.</summary>
    private static List<ColumnPair> FindMarked(ColumnPair sides, List<ColumnPair> pairs, WordList words)
    {
        var results = pairs.FindAll(pair =>
            pair.First != sides.First && Mentions(pair, words) && !NoResults.OccursIn(pair.Stem)
        );
        var found = results.FindAll(pair => pair.Marks == sides.Marks);
        if (found.Count == 0)
            found = results.FindAll(pair => pair.Marks.First is "a" or "1" && IsInOrder(pair) == IsInOrder(sides));
        if (found.Exists(pair => IsJust(pair, words)))
            return found.FindAll(pair => IsJust(pair, words));
        var final = found.FindAll(pair => Final.OccursIn(pair.Stem));
        return final.Count > 0 ? final : found;
    }

    private static bool IsInOrder(ColumnPair pair) => pair.First < pair.Second;

    private static ColumnPair? FindNamed(Header header, ColumnPair sides, Marks[] names)
    {
        int? Only(string key) =>
            header.First(key) is { } column && !header.IsRepeated(column) && !sides.Both.Contains(column)
                ? column
                : null;

        foreach (var name in names)
        {
            if (Only(name.First) is { } first && Only(name.Second) is { } second)
                return ColumnPair.Of(first, second);
        }

        return null;
    }

    /// <summary>
    /// Two columns of one name, such as PTS, each next to its side. R and pandas add .1 to the second.
    /// </summary>
    private static ColumnPair? FindBesideSides(Header header, ColumnPair sides)
    {
        string KeyAt(int column) => column >= 0 && column < header.Width ? header.Keys[column].TrimEnd('1') : "";
        int[][] placings =
        [
            [1, 1],
            [-1, -1],
            IsInOrder(sides) ? [1, -1] : [-1, 1],
        ];
        foreach (var offsets in placings)
        {
            var scores = ColumnPair.Of(sides.First + offsets[0], sides.Second + offsets[1]);
            var key = KeyAt(scores.First);
            var isScore = ScoreWords.Has(key.TrimEnd('s')) || ScoreWords.Has(key) || key is "g" or "r";
            if (isScore && scores.First != scores.Second && key == KeyAt(scores.Second))
                return scores;
        }

        return null;
    }
}
