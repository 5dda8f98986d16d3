using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Layouts.Sets;

/// <summary>Proposes the readings that have one choice from a set a row.</summary>
internal static class SetLayoutFinder
{
    private const int MostTried = 3;

    private static readonly WordList Winners = new("winner choice chosen selected");
    private static readonly WordList Nouns = new("item option alt alternative candidate player model");
    private static readonly WordList Lists = new("set choiceset items options choices alternatives candidates");
    private static readonly WordList Places = new("rank place preference position");

    private static readonly WordList WinnerWords = new(
        "winner choice chosen selected selection best most picked pick preferred favorite favourite answer "
            + "response vote"
    );

    /// <summary>A winner beside losers, or beside numbered columns with a familiar noun.</summary>
    public static IEnumerable<Candidate> FindListed(Table table)
    {
        var header = table.Header;
        if (FindWinner(table) is not { } winner)
            return [];
        if (header.Find("losers") is { } losers)
            return [new Candidate(t => new SetLayout(t, winner, [losers], SetForm.Losers))];
        if (Numbered(header, "loser") is { Length: > 1 } loserColumns)
            return [new Candidate(t => new SetLayout(t, winner, loserColumns, SetForm.Losers))];
        var set = Nouns.All.Select(noun => Numbered(header, noun)).FirstOrDefault(columns => columns.Length > 2);
        return set is null ? [] : FromSet(table, winner, set);
    }

    /// <summary>Tried after the pairs, since in a table of tennis results "set" is something else.</summary>
    public static IEnumerable<Candidate> FindWholeSet(Table table) =>
        FindWinner(table) is { } winner && table.Header.Find(Lists.All) is { } set ? FromSet(table, winner, [set]) : [];

    /// <summary>Any numbered columns beside one that may name the best of them, as in a best-worst survey.</summary>
    public static IEnumerable<Candidate> FindLoose(Table table)
    {
        var header = table.Header;
        var groups = NumberedColumns.FindAll(header).FindAll(group => group.Columns.Length > 2);
        var numbered = groups
            .Where(group => !group.AreOrdinal && !group.Mentions(Places))
            .Select(group => group.Columns);
        var listed = header.FindAll(Lists).Select(column => new[] { column });
        var unnumbered = header.Columns.Except(groups.SelectMany(group => group.Columns));
        var winners = header.Named(table.Options.Columns.Winner ?? table.Options.Columns.Choice) is { } named
            ? [named]
            : unnumbered.Where(column => MayNameWinner(header, column)).Take(MostTried).ToList();
        var candidates = new List<Candidate>();
        var sets = numbered.Concat(listed).Where(set => winners.Count > 0 && MayHoldItems(table, set));
        foreach (var set in sets.Take(MostTried))
        {
            var others = winners.Where(winner => !set.Contains(winner) && !RepeatsFirst(table, winner, set));
            candidates.AddRange(others.SelectMany(winner => FromSet(table, winner, set)));
        }

        return candidates.Select(Candidate.AsHint);
    }

    /// <summary>The reading of the item and rank columns that the user named.</summary>
    public static IEnumerable<Candidate> FindNamed(Table table)
    {
        var header = table.Header;
        var chosen = table.Options.Columns;
        var items = header.Named(chosen.Items);
        if (header.Named(chosen.Ranks) is { } ranks)
        {
            if (items is null)
                return [new Candidate(t => new RankPerItemLayout(t, ranks, highestIsBest: false))];
            if (items.Length == ranks.Length)
                return [new Candidate(t => new ItemsAndRanksLayout(t, items, ranks, highestIsBest: false))];
            throw new BadInputException(
                $"{ReadSetting.ItemColumns} names {items.Length} columns, "
                    + $"and {ReadSetting.RankColumns} {ranks.Length}.",
                "Give a column of ranks for each column of items."
            );
        }

        if (items is null)
            return [];
        if (header.Named(chosen.Winner ?? chosen.Choice) is not { } winner)
            return [new Candidate(t => new RankingLayout(t, items))];
        return
        [
            .. FromSet(table, winner, items),
            Candidate.Hint(t => new SetLayout(t, winner, items, SetForm.Losers), rank: 2),
        ];
    }

    private static bool MayNameWinner(Header header, int column) =>
        header.Keys[column] is "bestitem" or "bestoption"
        || (header.Keys[column] != "bestof" && header.Words(column).Any(WinnerWords.Has));

    private static int? FindWinner(Table table) =>
        table.Header.Named(table.Options.Columns.Winner ?? table.Options.Columns.Choice)
        ?? table.Header.Find(Winners.All);

    /// <summary>The winner is one of the set's names, unless the first rows show that it mostly is not.</summary>
    private static Candidate[] FromSet(Table table, int winner, int[] set)
    {
        var byName = new Candidate(t => new SetLayout(t, winner, set, SetForm.WholeSet));
        var byColumn = Candidate.Hint(t => new SetLayout(t, winner, set, SetForm.ByColumn));
        var named = table.Sample.Count(row => set.Any(column => row[column].SequenceEqual(row[winner])));
        var isByName = set.Length == 1 || table.Header.Keys[set[0]].Length == 1 || 10 * named >= 9 * table.Sample.Count;
        return isByName ? [byName] : [byColumn, byName with { Rank = 1 }];
    }

    /// <summary>Columns of yes and no, or of fractions, say something of items and are none themselves.</summary>
    private static bool MayHoldItems(Table table, int[] set) =>
        table.Sample.Column(set[0]) is { IsFlags: false } and ({ IsNumeric: false } or { IsWhole: true });

    /// <summary>Whether the winner is always the first of the columns, which are then a ranking.</summary>
    private static bool RepeatsFirst(Table table, int winner, int[] set) =>
        table.Header.Words(set[0]).Contains("choice")
        && table.Sample.Count > 0
        && table.Sample.All(row => row[winner].SequenceEqual(row[set[0]]));

    /// <summary>Columns such as loser, loser2, loser3.</summary>
    private static int[] Numbered(Header header, string noun)
    {
        bool IsNumbered(string key)
        {
            if (!key.StartsWith(noun, StringComparison.Ordinal))
                return false;
            var rest = key.AsSpan(noun.Length);
            return rest.Length == 1 ? rest is not "s" : !rest.ContainsAnyExceptInRange('0', '9');
        }

        return [.. header.Columns.Where(column => IsNumbered(header.Keys[column]))];
    }
}
