namespace DistributedSampler.Formats.Layouts.Sets;

/// <summary>Proposes the readings that have one item a row.</summary>
internal static class LongLayoutFinder
{
    private const int MostItemColumns = 4;

    private static readonly WordList Items = new(
        "itemname item alt alternative option candidate model player team driver horse athlete competitor product "
            + "name itemid altid optionid candidateid playerid teamid driverid horseid"
    );

    private static readonly WordList LooseItems = new(
        "playername teamname drivername horsename modelname athletename candidatename rider runner skier swimmer "
            + "contestant entrant entry system method algorithm agent bot brand stimulus variety object song movie "
            + "title country nation school club boat dog mode modeid modelid alternativeid"
    );

    private static readonly ResultKind[] UsualResults =
    [
        new(new("rank ranking place position finish"), Meaning.Rank, Rank: 0),
        new(new("choice chosen ischosen selected picked"), Meaning.Choice, Rank: 0),
    ];

    private static readonly ResultKind[] AllResults =
    [
        .. UsualResults,
        new(new("pos finishposition finishingposition finishpos finalposition finalrank"), Meaning.Rank, Rank: 0),
        new(new("placing placement positionorder standing preference"), Meaning.Rank, Rank: 0),
        new(new("win won winner iswinner wl result outcome best isbest isselected bw"), Meaning.Choice, Rank: 1),
        new(new("score points pts goals rating votes reward total totalscore finalscore vp"), Meaning.Score, Rank: 2),
        new(new("time finishtime seconds strokes"), Meaning.Rank, Rank: 3),
    ];

    private enum Meaning
    {
        Rank,
        Score,
        Choice,
    }

    public static IEnumerable<Candidate> Find(Table table)
    {
        var header = table.Header;
        var results = FindResults(table, UsualResults);
        if (results.Count == 0 || (header.Named(table.Options.Columns.Item) ?? header.Find(Items.All)) is not { } item)
            return [];
        var sets = FindProperSets(table, results) ?? new Sets(UsualIds(table, item, results), item);
        return sets.Ids.Length == 0 ? [] : Propose(table, sets, results);
    }

    /// <summary>Readings by rarer names, and by scores or times. The rows must bear them out.</summary>
    public static IEnumerable<Candidate> FindLoose(Table table)
    {
        var results = FindResults(table, AllResults);
        if (results.Count == 0 || FindItems(table) is not [var item, ..])
            return [];
        if (FindProperSets(table, results) is { } sets)
            return Propose(table, sets, results).Select(Candidate.AsHint);

        // Rows that share no id yet cannot speak against the names, and the user's own choice needs no support.
        var ids = IdChoices(table, item, results).FirstOrDefault(choice => choice.Length > 0);
        var isOpen =
            table.Options.Columns.Id is not null || (ids is not null && table.Sample.AreUnique([.. ids, item]));
        return isOpen && ids is not null ? Propose(table, new Sets(ids, item), results).Select(Candidate.AsHint) : [];
    }

    private static List<int> FindItems(Table table)
    {
        var header = table.Header;
        if (header.Named(table.Options.Columns.Item) is { } named)
            return [named];
        return [.. header.FindAll(Items).Concat(header.FindAll(LooseItems)).Take(MostItemColumns)];
    }

    private static List<ResultColumn> FindResults(Table table, ResultKind[] kinds)
    {
        var header = table.Header;
        var chosen = table.Options.Columns;
        if (header.Named(chosen.Rank) is { } rank)
            return [new ResultColumn(rank, Meaning.Rank, Rank: 0)];
        if (header.Named(chosen.Choice ?? chosen.Winner) is { } choice)
            return [new ResultColumn(choice, Meaning.Choice, Rank: 0)];
        IEnumerable<ResultColumn> ColumnsOf(ResultKind kind) =>
            header.FindAll(kind.Keys).Select(column => new ResultColumn(column, kind.Meaning, kind.Rank));
        return [.. kinds.SelectMany(ColumnsOf)];
    }

    private static IEnumerable<Candidate> Propose(Table table, Sets sets, List<ResultColumn> results)
    {
        var available = table.Header.Find(AvailabilityLayout.Words.All);
        foreach (var result in results)
        {
            var columns = new LongColumns(sets.Ids, sets.Item, result.Column, available);
            yield return result.Meaning == Meaning.Choice
                ? new Candidate(t => new LongChoiceLayout(t, columns), result.Rank)
                : new Candidate(t => new LongRankingLayout(t, columns, result.Meaning == Meaning.Score), result.Rank);
        }
    }

    /// <summary>
    /// The likeliest columns under which some rows share a set, and hardly any item comes twice in one.
    /// </summary>
    private static Sets? FindProperSets(Table table, List<ResultColumn> results)
    {
        var sample = table.Sample;
        var available = table.Header.FindAll(AvailabilityLayout.Words);
        var shown = sample.Where(row => available.TrueForAll(column => Numbers.Flag(row[column]) != false)).ToList();
        foreach (var item in FindItems(table))
        {
            foreach (var ids in IdChoices(table, item, results).Where(ids => ids.Length > 0 && !sample.AreUnique(ids)))
            {
                var repeats = shown.Count - shown.DistinctBy(row => Sample.Join(row, [.. ids, item])).Count();
                if (10 * repeats <= shown.Count)
                    return new Sets(ids, item);
            }
        }

        return null;
    }

    /// <summary>
    /// The usual id columns; those of them that are no row numbers; and those with any that may be ids.
    /// </summary>
    private static IEnumerable<int[]> IdChoices(Table table, int item, List<ResultColumn> results)
    {
        var header = table.Header;
        var usual = UsualIds(table, item, results);
        yield return usual;
        if (table.Options.Columns.Id is not null)
            yield break;
        bool IsShared(int column) => table.Sample.Count < 2 || !table.Sample.Column(column).IsUnique;
        yield return Array.FindAll(usual, IsShared);

        int[] taken = [.. FindItems(table), .. results.Select(result => result.Column)];
        var endInId = header.Columns.Where(column =>
            header.Words(column) is [_, .., "id"] && !table.Sample.IsBulky(column)
        );
        var loose = header.FindAll(ColumnKeys.LooseIds).Except(taken).ToList();
        yield return [.. usual.Union(loose).Where(IsShared).Order()];
        yield return [.. usual.Union(loose).Union(endInId.Except(taken)).Where(IsShared).Order()];
    }

    private static int[] UsualIds(Table table, int item, List<ResultColumn> results)
    {
        var header = table.Header;
        if (header.Named(table.Options.Columns.Id) is { } named)
            return [.. named.Where(column => column != item).Order()];
        var taken = results.Select(result => result.Column).Append(item);
        return [.. header.FindAll(ColumnKeys.Ids).Except(taken).Select(header.Unique).Order()];
    }

    /// <summary>
    /// Columns that may give the result, with the <see cref="Candidate.Rank"/> that their names earn.
    /// </summary>
    private sealed record ResultKind(WordList Keys, Meaning Meaning, int Rank);

    private sealed record ResultColumn(int Column, Meaning Meaning, int Rank);

    private sealed record Sets(int[] Ids, int Item);
}
