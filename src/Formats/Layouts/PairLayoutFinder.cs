using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Layouts;

/// <summary>Finds the layouts that have two items a row.</summary>
internal static class PairLayoutFinder
{
    private static readonly (string, string)[] ResultMarks =
    [
        ("winner", "loser"),
        ("winners", "losers"),
        ("winning", "losing"),
        ("chosen", "rejected"),
        ("preferred", "rejected"),
        ("better", "worse"),
        ("w", "l"),
    ];

    private static readonly (string, string)[] SideMarks =
    [
        ("left", "right"),
        ("home", "away"),
        ("home", "visitor"),
        ("home", "visiting"),
        ("white", "black"),
        ("a", "b"),
        ("1", "2"),
        ("first", "second"),
        ("one", "two"),
        ("x", "y"),
        ("i", "j"),
        ("player", "opponent"),
        ("team", "opponent"),
    ];

    private static readonly string[] ItemNouns =
    [
        "",
        "model",
        "player",
        "p",
        "team",
        "item",
        "option",
        "system",
        "candidate",
        "competitor",
        "contestant",
        "fighter",
        "agent",
        "side",
        "alternative",
        "object",
        "stimulus",
        "club",
    ];

    private static readonly string[] WinWords = ["win", "won", "vote", "count"];
    private static readonly string[] ScoreWords = ["score", "goal", "point", "pts", "runs"];

    public static Layout? FindWinnerLoser(Table table)
    {
        var (header, chosen) = (table.Header, table.Context.Options.Columns);
        if (chosen.Sides is not null)
            return null;
        var pairs = header.Pairs(ResultMarks);
        var found = Header.Unique(
            BestItems(pairs.FindAll(pair => pair.Marks.First != "w" || pair.Stem.Length > 0), anyStem: true)
        );
        if (
            (header.Named(chosen.Winner) ?? found?.First ?? header.Find("winner")) is not { } winner
            || (header.Named(chosen.Loser) ?? found?.Second ?? (chosen.Winner is null ? null : header.Find("loser")))
                is not { } loser
        )
        {
            return null;
        }

        return new WinnerLoserLayout(table, winner, loser, header.Find("tie", "istie", "tied", "draw", "isdraw"));
    }

    /// <summary>With <paramref name="anyStem"/> the sides need no familiar name such as team or model, as long as no other pair could be them.</summary>
    public static Layout? FindSides(Table table, bool anyStem)
    {
        var (header, chosen) = (table.Header, table.Context.Options.Columns);
        var pairs = header.Pairs(SideMarks).FindAll(pair => chosen.Sides is not null || !HasThird(header, pair));
        var sides = chosen.Sides is null
            ? Header.Unique(BestItems(pairs, anyStem))
            : WithMarks(header.Named(chosen.Sides), pairs);
        if (sides is null)
            return null;

        var outcome = header.Named(chosen.Outcome ?? chosen.Winner);
        var (wins, scores) = (header.Named(chosen.Wins), header.Named(chosen.Scores));
        if (outcome is null && wins is null && scores is null)
        {
            (outcome, wins, scores) = (
                FindOutcome(header, sides),
                FindResults(header, sides, pairs, WinWords),
                FindResults(header, sides, pairs, ScoreWords)
            );
            if (wins is not null && (outcome ?? scores?.First) is { } rival)
            {
                throw new BadInputException(
                    $"both {header.Quote(wins.First)} and {header.Quote(rival)} could give the result, of many games or of one. "
                        + $"Choose with --wins-columns A,B or {(outcome is null ? "--score-columns A,B" : "--outcome-column NAME")}."
                );
            }
        }

        if (wins is not null)
            return new WinCountsLayout(WithoutTotal(table), sides, wins, FindTies(header, chosen));
        if (outcome is not null)
            return new OutcomeLayout(table, sides, outcome.Value);
        return scores is null ? null : new ScoresLayout(table, sides, scores);
    }

    /// <summary>The pair most likely to hold items: names before bare nouns, and those before ids.</summary>
    private static ColumnPair? BestItems(List<ColumnPair> pairs, bool anyStem)
    {
        foreach (var suffix in (string[])["name", "", "id"])
        {
            foreach (var pair in pairs)
            {
                if (
                    pair.Stem.EndsWith(suffix, StringComparison.Ordinal)
                    && ItemNouns.Contains(pair.Stem[..^suffix.Length])
                )
                    return pair;
            }
        }

        var others = pairs.FindAll(pair =>
            anyStem && pair.Marks.First != "w" && !Mentions(pair, WinWords) && !Mentions(pair, ScoreWords)
        );
        return others.Count == 1 ? others[0] : null;
    }

    /// <summary>Columns such as av1 and av2 are no two sides when av3 follows.</summary>
    private static bool HasThird(Header header, ColumnPair pair) =>
        pair.Marks.First is "1" or "a" && header.Keys.Contains(pair.Stem + (pair.Marks.First == "1" ? "3" : "c"));

    private static ColumnPair? WithMarks(ColumnPair? named, List<ColumnPair> pairs) =>
        pairs.Find(pair => pair.First == named?.First && pair.Second == named.Second) ?? named;

    private static bool Mentions(ColumnPair pair, string[] words) =>
        Array.Exists(words, word => pair.Stem.Contains(word, StringComparison.Ordinal))
        && !pair.Stem.Contains("country", StringComparison.Ordinal)
        && !pair.Stem.Contains("wine", StringComparison.Ordinal);

    private static int? FindOutcome(Header header, ColumnPair sides)
    {
        var outcome = header.Find(
            "winner",
            "winnername",
            "winningteam",
            "outcome",
            "result",
            "ftr",
            "preference",
            "preferred",
            "choice",
            "chosen",
            "selected",
            "verdict",
            "judgment",
            "judgement",
            "vote",
            "label",
            "win",
            "won",
            "winnerid"
        );
        return outcome == sides.First || outcome == sides.Second ? null : outcome ?? FindWinOfFirst(header, sides);
    }

    /// <summary>A column such as home_win, unless away_win stands beside it and makes the two a pair of counts.</summary>
    private static int? FindWinOfFirst(Header header, ColumnPair sides)
    {
        int? WinOf(string mark, int column) =>
            header.Find(
                mark + "win",
                mark + "won",
                mark + "wins",
                header.Keys[column] + "win",
                header.Keys[column] + "won",
                header.Keys[column] + "wins"
            );
        return WinOf(sides.Marks.Second, sides.Second) is null ? WinOf(sides.Marks.First, sides.First) : null;
    }

    /// <summary>The pair of wins or scores. It must be marked like the sides, or at least in an order that cannot be mistaken.</summary>
    private static ColumnPair? FindResults(Header header, ColumnPair sides, List<ColumnPair> pairs, string[] words)
    {
        bool IsResult(ColumnPair pair) =>
            pair.First != sides.First
            && Mentions(pair, words)
            && Array.TrueForAll(["rate", "prob", "pct", "percent", "odds", "ratio", "share", "token", "word"], word =>
                !pair.Stem.Contains(word, StringComparison.Ordinal)
            );
        var found = pairs.FindAll(pair => IsResult(pair) && pair.Marks == sides.Marks);
        if (found.Count == 0)
            found = pairs.FindAll(pair =>
                IsResult(pair)
                && pair.Marks.First is "a" or "1"
                && pair.First < pair.Second == sides.First < sides.Second
            );
        if (found.Count > 1)
            found = found.FindAll(pair => Array.Exists(words, word => pair.Stem == word || pair.Stem == word + "s"));
        return found.Count == 1 ? Header.Unique(found[0]) : null;
    }

    private static int[] FindTies(Header header, ColumnChoices chosen) =>
        chosen.Wins is { Count: > 2 } named
            ? [.. named.Skip(2).Select(name => header.Named(name)!.Value)]
            :
            [
                .. new[]
                {
                    header.Find("ties", "tie", "draws", "draw", "nties", "winnertie"),
                    header.Find("bothbad", "tiebothbad", "tiesbothbad"),
                }.OfType<int>(),
            ];

    /// <summary>Beside two counts of wins, a column such as n is their total and must not multiply them.</summary>
    private static Table WithoutTotal(Table table) =>
        table.Multiplier is { } column && !table.Header.Keys[column].Contains("weight", StringComparison.Ordinal)
            ? new Table(table.Header, table.Context, table.Numbers, findMultiplier: false)
            : table;
}
