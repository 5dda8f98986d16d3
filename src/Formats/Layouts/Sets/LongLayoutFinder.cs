namespace DistributedSampler.Formats.Layouts.Sets;

/// <summary>Proposes the readings that have one item a row.</summary>
internal static class LongLayoutFinder
{
    private static readonly WordList Items = new(
        "itemname item alt alternative option candidate model player team driver horse athlete competitor product "
            + "name itemid altid optionid candidateid playerid teamid driverid horseid"
    );

    private static readonly WordList LooseItems = new(
        "playername teamname drivername horsename modelname athletename candidatename rider runner skier swimmer "
            + "contestant entrant entry system method algorithm agent bot brand stimulus variety object song movie "
            + "title country nation school club boat dog mode"
    );

    private static readonly WordList Ranks = new("rank ranking place position finish");
    private static readonly WordList LooseRanks = new(
        "pos finishposition finishingposition finishpos finalposition finalrank placing placement positionorder standing preference"
    );
    private static readonly WordList Choices = new("choice chosen ischosen selected picked");
    private static readonly WordList LooseChoices = new(
        "win won winner iswinner wl result outcome best isbest isselected bw"
    );
    private static readonly WordList Scores = new(
        "score points pts goals rating votes reward totalscore finalscore vp"
    );
    private static readonly WordList Times = new("time finishtime seconds strokes");

    public static IEnumerable<Candidate> Find(Table table)
    {
        var header = table.Header;
        var chosen = table.Options.Columns;
        if ((header.Named(chosen.Item) ?? header.Find(Items.All)) is not { } item)
            return [];
        return Propose(table, item, Named(table) ?? [.. Of(Ranks, Result.Rank), .. Of(Choices, Result.Choice)]);

        IEnumerable<ResultColumn> Of(WordList keys, Result kind) =>
            header.FindAll(keys).Select(column => new ResultColumn(column, kind, Rank: 0));
    }

    /// <summary>Readings by rarer names, and by scores or times. The rows must bear them out.</summary>
    public static IEnumerable<Candidate> FindLoose(Table table)
    {
        var header = table.Header;
        var items = header.Named(table.Options.Columns.Item) is { } named
            ? [named]
            : header.FindAll(Items).Concat(header.FindAll(LooseItems));
        var results = Named(table)
            ??
            [
                .. Of(Ranks, Result.Rank, 0),
                .. Of(Choices, Result.Choice, 0),
                .. Of(LooseRanks, Result.Rank, 0),
                .. Of(LooseChoices, Result.Choice, 1),
                .. Of(Scores, Result.Score, 2),
                .. Of(Times, Result.Rank, 3),
            ];
        return items
            .Take(1)
            .SelectMany(item => Propose(table, item, results))
            .Select(candidate => candidate with { IsHint = true });

        IEnumerable<ResultColumn> Of(WordList keys, Result kind, int rank) =>
            header.FindAll(keys).Select(column => new ResultColumn(column, kind, rank));
    }

    private static ResultColumn[]? Named(Table table)
    {
        var chosen = table.Options.Columns;
        if (table.Header.Named(chosen.Rank) is { } rank)
            return [new ResultColumn(rank, Result.Rank, 0)];
        return table.Header.Named(chosen.Choice ?? chosen.Winner) is { } choice
            ? [new ResultColumn(choice, Result.Choice, 0)]
            : null;
    }

    private static IEnumerable<Candidate> Propose(Table table, int item, ResultColumn[] results)
    {
        if (results.Length == 0 || FindIds(table, item, results) is not [_, ..] ids)
            yield break;
        var available = table.Header.Find(AvailabilityLayout.Words.All);
        foreach (var result in results.Where(result => result.Column != item))
        {
            var columns = new LongColumns(ids, item, result.Column, available);
            yield return result.Kind == Result.Choice
                ? new Candidate(t => new LongChoiceLayout(t, columns), result.Rank)
                : new Candidate(t => new LongRankingLayout(t, columns, result.Kind == Result.Score), result.Rank);
        }
    }

    /// <summary>The usual id columns, unless the first rows show that fewer or more of them make proper sets.</summary>
    private static int[] FindIds(Table table, int item, ResultColumn[] results)
    {
        var header = table.Header;
        if (header.Named(table.Options.Columns.Id) is { } named)
            return [.. named.Where(column => column != item).Order()];
        int[] taken = [item, .. results.Select(result => result.Column)];
        int[] usual = [.. header.FindAll(ColumnKeys.Ids).Except(taken).Select(header.Unique).Order()];
        int[] loose = [.. header.FindAll(ColumnKeys.LooseIds).Except(taken).Order()];
        bool IsShared(int column) => !table.Sample.Column(column).IsUnique;
        int[][] choices = [usual, Array.FindAll(usual, IsShared), [.. usual.Concat(loose).Where(IsShared).Order()]];
        return Array.Find(choices, ids => MakeSets(table.Sample, ids, item)) ?? (usual.Length > 0 ? usual : loose);
    }

    /// <summary>Whether some rows share these ids, and no item comes twice among them.</summary>
    private static bool MakeSets(Sample sample, int[] ids, int item) =>
        ids.Length > 0 && !sample.AreUnique(ids) && sample.AreUnique([.. ids, item]);

    private enum Result
    {
        Rank,
        Score,
        Choice,
    }

    private sealed record ResultColumn(int Column, Result Kind, int Rank);
}
