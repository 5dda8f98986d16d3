namespace DistributedSampler.Formats.Layouts.Pairs;

/// <summary>A column that may say who won.</summary>
internal sealed record OutcomeColumn(int Column, OutcomeSense Sense);

internal enum OutcomeSense
{
    Winner,
    Loser,

    /// <summary>Yes or no, as under home_win.</summary>
    FirstWon,

    /// <summary>Yes or no, as under is_b_selected.</summary>
    SecondWon,
}

/// <summary>Finds the columns whose names say that they hold an outcome.</summary>
internal static class OutcomeColumns
{
    private static readonly WordList Usual = new(
        "winner winnername winningteam outcome result ftr preference preferred choice chosen selected verdict "
            + "judgment judgement vote label win won winnerid"
    );

    private static readonly WordList Verbs = new(
        "win won wins winner selected chosen preferred better picked chose prefer prefers"
    );

    private static readonly WordList Hints = new(
        "winner winning victor result res outcome preference pref preferred choice chosen selected selection verdict "
            + "decision judgment judgement label better best pick picked answer response vote wl wld"
    );

    private static readonly WordList Scores = new(
        "score final scoreft ft fulltime finalscore ftscore scorefulltime scores"
    );

    /// <summary>Things with ids of their own: vote_id numbers the votes, where better_id names an item.</summary>
    private static readonly WordList Records = new("vote response result judgment judgement label answer decision");

    private static readonly WordList Losers = new("loser losing worse");
    private static readonly WordList Forecasts = new("pred expect favo toss odds prob half");
    private static readonly WordList Asides = new(
        "time ms rt count confidence reason text length ht key source of date"
    );

    /// <summary>Whether a name speaks of something other than the final result, such as a prediction.</summary>
    public static bool IsForecast(string key) => Forecasts.OccursIn(key);

    /// <summary>The columns with a usual name, the likeliest first.</summary>
    public static List<OutcomeColumn> FindUsual(Header header, ColumnPair sides)
    {
        var usual = header.FindAll(Usual).Except(sides.Both);
        var named = usual.Select(column => new OutcomeColumn(column, OutcomeSense.Winner));
        var others = header.Columns.Except(sides.Both);
        var flags = others.Select(column => AsFlag(header, sides, column)).OfType<OutcomeColumn>().ToList();

        // Beside away_win, home_win is one of a pair of counts.
        var isPair = flags.Select(flag => flag.Sense).Distinct().Count() > 1;
        return [.. named, .. isPair ? [] : flags];
    }

    /// <summary>The columns whose names only hint at an outcome, such as g1_winner or score.ft.</summary>
    public static IEnumerable<OutcomeColumn> FindHinted(Table table, ColumnPair sides, IEnumerable<int> taken)
    {
        var header = table.Header;
        var free = header.Columns.Except([.. sides.Both, .. taken]);
        return free.Where(column => IsHinted(header, column)).Select(column => Of(table, sides, column));
    }

    public static bool IsHinted(Header header, int column)
    {
        var key = header.Keys[column];
        var words = header.Words(column);
        var isOwnId = words is [var noun, "id"] && Records.Has(noun);
        var isAside = isOwnId || IsForecast(key) || words.Any(Asides.Has);
        var hasHint = key == "wl" || words.Any(word => Hints.Has(word) || Losers.Has(word));
        return Scores.Has(key) || (hasHint && !isAside);
    }

    /// <summary>A column with the sense that its name gives it.</summary>
    public static OutcomeColumn Of(Table table, ColumnPair sides, int column)
    {
        var mayBeFlags = table.Sample.Column(column).MayBeFlags;
        if (mayBeFlags && AsFlag(table.Header, sides, column) is { } flag)
            return flag;
        var namesLoser = table.Header.Words(column).Any(Losers.Has);
        return new OutcomeColumn(column, namesLoser ? OutcomeSense.Loser : OutcomeSense.Winner);
    }

    private static OutcomeColumn? AsFlag(Header header, ColumnPair sides, int column)
    {
        if (SaysWon(header.Keys[column], sides.Marks.First, header.Keys[sides.First]))
            return new OutcomeColumn(column, OutcomeSense.FirstWon);
        var saysSecond = SaysWon(header.Keys[column], sides.Marks.Second, header.Keys[sides.Second]);
        return saysSecond ? new OutcomeColumn(column, OutcomeSense.SecondWon) : null;
    }

    /// <summary>Whether a key is a side and a verb in either order, with or without "is".</summary>
    private static bool SaysWon(string key, params string[] sideNames)
    {
        foreach (var verb in Verbs.All)
        {
            if (!key.Contains(verb, StringComparison.Ordinal))
                continue;
            foreach (var side in sideNames.Where(name => name.Length > 0))
            {
                string[] forms = [side + verb, $"is{side}{verb}", $"{side}is{verb}", verb + side, $"{verb}is{side}"];
                if (forms.Contains(key))
                    return true;
            }
        }

        return false;
    }
}
