using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Layouts;

/// <summary>Finds the layouts of choices from sets and of rankings.</summary>
internal static class SetLayoutFinder
{
    private static readonly string[] IdKeys =
    [
        "id",
        "chid",
        "choiceid",
        "setid",
        "rankingid",
        "obs",
        "obsid",
        "observation",
        "case",
        "caseid",
        "situation",
        "task",
        "taskid",
        "trial",
        "trialid",
        "question",
        "questionid",
        "individual",
        "respondent",
        "respondentid",
        "subject",
        "subjectid",
        "voter",
        "voterid",
        "judge",
        "judgeid",
        "ranker",
        "user",
        "userid",
        "ballot",
        "ballotid",
        "race",
        "raceid",
        "heat",
        "event",
        "eventid",
        "game",
        "gameid",
        "match",
        "matchid",
        "contest",
        "contestid",
        "round",
        "season",
    ];

    private static readonly string[] ItemKeys =
    [
        "itemname",
        "item",
        "alt",
        "alternative",
        "option",
        "candidate",
        "model",
        "player",
        "team",
        "driver",
        "horse",
        "athlete",
        "competitor",
        "product",
        "name",
        "itemid",
        "altid",
        "optionid",
        "candidateid",
        "playerid",
        "teamid",
        "driverid",
        "horseid",
    ];

    private static readonly string[] AvailabilityWords = ["availability", "available", "avail", "av"];

    public static Layout? FindListed(Table table)
    {
        var (header, chosen) = (table.Header, table.Context.Options.Columns);
        if (
            chosen.Loser is not null
            || chosen.Sides is not null
            || (header.Named(chosen.Winner ?? chosen.Choice) ?? header.Find("winner", "choice", "chosen", "selected"))
                is not { } winner
        )
        {
            return null;
        }

        if (header.Find("losers") is { } losers)
            return new SetLayout(table, winner, [losers], includesWinner: false);
        if (Numbered(header, "loser") is { Length: > 1 } loserColumns)
            return new SetLayout(table, winner, loserColumns, includesWinner: false);
        foreach (var noun in (string[])["item", "option", "alt", "alternative", "candidate", "player", "model"])
        {
            if (Numbered(header, noun) is { Length: > 2 } columns)
                return new SetLayout(table, winner, columns, includesWinner: true);
        }

        return null;
    }

    /// <summary>Tried after the pairs, since in a table of tennis results "set" is something else.</summary>
    public static Layout? FindWholeSet(Table table)
    {
        var (header, chosen) = (table.Header, table.Context.Options.Columns);
        return
            (header.Named(chosen.Winner ?? chosen.Choice) ?? header.Find("winner", "choice", "chosen", "selected"))
                is { } winner
            && header.Find("set", "choiceset", "items", "options", "choices", "alternatives", "candidates") is { } set
            ? new SetLayout(table, winner, [set], includesWinner: true)
            : null;
    }

    public static Layout? FindLong(Table table)
    {
        var (header, chosen) = (table.Header, table.Context.Options.Columns);
        if ((header.Named(chosen.Item) ?? header.Find(ItemKeys)) is not { } item)
            return null;
        var rank = chosen.Choice is null
            ? header.Named(chosen.Rank) ?? header.Find("rank", "ranking", "place", "position", "finish")
            : null;
        var choice = chosen.Rank is null
            ? header.Named(chosen.Choice) ?? header.Find("choice", "chosen", "ischosen", "selected", "picked")
            : null;
        int[] ids =
        [
            .. (chosen.Id?.Select(header.Named) ?? IdKeys.Select(key => header.Find(key)))
                .OfType<int>()
                .Where(column => column != item)
                .Order(),
        ];
        if (ids.Length == 0 || (rank ?? choice) is not { } result)
            return null;
        if (rank is not null && choice is not null)
            throw new BadInputException(
                $"both {header.Quote(rank.Value)} and {header.Quote(choice.Value)} could give the result. Choose with --rank-column or --choice-column."
            );
        var columns = new LongColumns(ids, item, result, header.Find(AvailabilityWords));
        return rank is null ? new LongChoiceLayout(table, columns) : new LongRankingLayout(table, columns);
    }

    public static Layout? FindRanking(Table table)
    {
        var header = table.Header;
        foreach (var noun in (string[])["rank", "place", "choice", "preference"])
        {
            int[] places =
            [
                .. Enumerable
                    .Range(1, header.Width)
                    .Select(place => header.Find($"{noun}{place}"))
                    .TakeWhile(column => column is not null)
                    .OfType<int>(),
            ];
            if (places.Length > 2)
                return new RankingLayout(table, places);
        }

        int[] words =
        [
            .. (
                (string[])
                    ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"]
            )
                .Select(word => header.Find(word))
                .TakeWhile(column => column is not null)
                .OfType<int>(),
        ];
        return words.Length > 2 ? new RankingLayout(table, words)
            : header.Find(ItemKeys) is null && header.Find("ranking") is { } list ? new RankingLayout(table, [list])
            : null;
    }

    /// <summary>The last resort, since it takes every column beside the choice for an item unless some are marked as in av_bus.</summary>
    public static Layout? FindAvailability(Table table)
    {
        var header = table.Header;
        if ((header.Named(table.Context.Options.Columns.Choice) ?? header.Find("choice", "chosen")) is not { } choice)
            return null;
        var others = Enumerable
            .Range(0, header.Width)
            .Where(column =>
                column != choice
                && column != table.Multiplier
                && header.Keys[column].Length > 0
                && !IdKeys.Contains(header.Keys[column])
            )
            .ToArray();
        var marked = Array.FindAll(others, column => WithoutAvailabilityWord(header.Names[column]) is not null);
        if (marked.Length > 1)
            return new AvailabilityLayout(
                table,
                choice,
                marked,
                Array.ConvertAll(marked, column => WithoutAvailabilityWord(header.Names[column])!)
            );
        return others.Length > 1
            ? new AvailabilityLayout(table, choice, others, Array.ConvertAll(others, column => header.Names[column]))
            : null;
    }

    private static string? WithoutAvailabilityWord(string name)
    {
        foreach (var word in AvailabilityWords)
        {
            if (
                name.Length > word.Length
                && name.StartsWith(word, StringComparison.OrdinalIgnoreCase)
                && !char.IsLetter(name[word.Length])
            )
                return name[word.Length..].TrimStart('_', '.', '-', ' ');
            if (
                name.Length > word.Length
                && name.EndsWith(word, StringComparison.OrdinalIgnoreCase)
                && !char.IsLetter(name[^(word.Length + 1)])
            )
                return name[..^word.Length].TrimEnd('_', '.', '-', ' ');
        }

        return null;
    }

    /// <summary>Columns such as loser, loser2, loser3.</summary>
    private static int[] Numbered(Header header, string noun)
    {
        var columns = new List<int>();
        for (var column = 0; column < header.Width; column++)
        {
            var key = header.Keys[column];
            if (
                key.StartsWith(noun, StringComparison.Ordinal)
                && (
                    key.Length == noun.Length + 1
                        ? key[^1] != 's'
                        : !key.AsSpan(noun.Length).ContainsAnyExceptInRange('0', '9')
                )
            )
            {
                columns.Add(column);
            }
        }

        return [.. columns];
    }
}
