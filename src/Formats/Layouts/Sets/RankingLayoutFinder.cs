using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.Sets;

/// <summary>Proposes the readings that have one ranking a row.</summary>
internal static class RankingLayoutFinder
{
    /// <summary>Two items may keep their ranks from a ranking of a few more.</summary>
    private const int SmallRank = 5;

    private static readonly WordList PlaceNouns = new("rank place choice preference");
    private static readonly WordList LoosePlaceNouns = new(
        "rank ranked place choice preference pref position pos pick"
    );
    private static readonly WordList RankWords = new("rank ranking place position pos finish");
    private static readonly WordList Lists = new("ranking order ordering ballot preferences ranked rankedlist");
    private static readonly WordList NameWords = new(
        "name item system model player team candidate option driver horse"
    );

    /// <summary>Numbered columns of items, with numbered columns of their ranks or scores.</summary>
    public static IEnumerable<Candidate> FindItemsAndRanks(Table table)
    {
        var groups = NumberedColumns.FindAll(table.Header);
        var results = groups.FindAll(group => group.Mentions(RankWords) || group.Mentions(RankStyle.ScoreWords));
        foreach (var ranks in results)
        {
            // Two scores make a game, and large ranks are places in the world and not in the row.
            var areScores = !ranks.Mentions(RankWords);
            var size = ranks.Columns.Length;
            if (areScores ? size == 2 : !HoldRanks(table, ranks.Columns, Math.Max(size, SmallRank)))
                continue;
            var others = groups.Except(results).Where(group => group.Columns.Length == size);
            var items = others.MaxBy(group => ItemLikelihood(table, group));
            if (items is null || ItemLikelihood(table, items) == 0)
                continue;
            Layout Make(Table t) => new ItemsAndRanksLayout(t, items.Columns, ranks.Columns, areScores);
            var isPlain = !areScores && size > 2 && table.Sample.Column(ranks.Columns[0]).Cells.Count > 0;
            yield return isPlain ? new Candidate(Make) : Candidate.Hint(Make, areScores ? 1 : 0);
        }
    }

    /// <summary>Columns such as rank1, rank2, rank3 or first, second, third; or a list under "ranking".</summary>
    public static IEnumerable<Candidate> FindPlaces(Table table)
    {
        var header = table.Header;
        int[] InTurn(IEnumerable<string> keys) =>
            [.. keys.Select(key => header.Find(key)).TakeWhile(column => column is not null).OfType<int>()];
        var numbered = PlaceNouns.All.Select(noun =>
            InTurn(Enumerable.Range(1, header.Width).Select(place => $"{noun}{place}"))
        );
        string[][] words = [NumberedColumns.Ordinals.All, ["gold", "silver", "bronze"]];
        var places = numbered.Concat(words.Select(InTurn)).FirstOrDefault(columns => columns.Length > 2);

        // A medal table counts its medals.
        if (places is not null && (header.Keys[places[0]] != "gold" || !table.Sample.Column(places[0]).IsNumeric))
            return [new Candidate(t => new RankingLayout(t, places))];
        if (header.Find("ranking") is not { } list)
            return [];

        // A plain number there is some item's rank.
        return table.Sample.Column(list) is { IsWhole: true, MeanLength: < 4 }
            ? []
            : [new Candidate(t => new RankingLayout(t, [list]))];
    }

    /// <summary>Columns such as "1st choice" or "pref 2", or a list under a rarer name.</summary>
    public static IEnumerable<Candidate> FindLoosePlaces(Table table)
    {
        foreach (var group in NumberedColumns.FindAll(table.Header))
        {
            var isNamed = group.Mentions(LoosePlaceNouns);
            var isEnough = group.Columns.Length > 2 ? isNamed || group.AreOrdinal : isNamed && group.AreOrdinal;
            var cells = table.Sample.Column(group.Columns[0]);
            var areNames = cells.Cells.TrueForAll(cell => Numbers.Glance(cell) is null);
            if (isEnough && (areNames || (cells.IsWhole && group.Stem.Length <= 1)))
                yield return Candidate.Hint(t => new RankingLayout(t, group.Columns), cells.IsNumeric ? 1 : 0);
        }

        var lists = table.Header.Named(table.Options.Columns.Rank) is { } named ? [named] : table.Header.FindAll(Lists);
        foreach (var list in lists.Where(column => table.Sample.Column(column).Cells.Exists(IsList)))
            yield return Candidate.Hint(t => new RankingLayout(t, [list]), rank: 2);
        foreach (var question in table.Header.Columns.Except(lists).Where(column => AsksForRanking(table, column)))
            yield return Candidate.Hint(t => new RankingLayout(t, [question]), rank: 3);
    }

    /// <summary>A survey's column is headed by its question. Commas may as well be those of a free answer.</summary>
    private static bool AsksForRanking(Table table, int column) =>
        table.Header.Words(column) is [_, _, ..] words
        && words.Any(word => word is "rank" or "ranking")
        && table.Sample.Column(column).Cells is [_, ..] cells
        && cells.TrueForAll(cell => cell.AsSpan().ContainsAny('>', '|', ';'));

    private static bool IsList(string cell) => cell.AsSpan().ContainsAny(['>', '|', ';', ',', Row.ListMark]);

    /// <summary>Whether nearly all cells are small numbers or give no place. A slip is then the row's fault.</summary>
    private static bool HoldRanks(Table table, int[] columns, int most)
    {
        var cells = columns.SelectMany(column => table.Sample.Column(column).Cells).ToList();
        var others = cells.Count(cell => !RankReader.IsNoPlace(cell) && !(RankReader.Glance(cell) <= most));
        return 5 * others <= cells.Count;
    }

    private static int ItemLikelihood(Table table, NumberedColumns group)
    {
        var first = table.Sample.Column(group.Columns[0]);
        var recurs = first.Distinct.Overlaps(table.Sample.Column(group.Columns[1]).Distinct) || !first.IsUnique;
        var isText = first.Cells.Count > 0 && !first.IsNumeric && recurs;
        return (group.Mentions(NameWords) ? 2 : 0) + (isText ? 3 : 0) + (group.Stem.Contains("name") ? 1 : 0);
    }
}
