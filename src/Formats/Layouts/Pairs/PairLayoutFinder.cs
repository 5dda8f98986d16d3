namespace DistributedSampler.Formats.Layouts.Pairs;

/// <summary>Proposes the readings that have two items a row.</summary>
internal static class PairLayoutFinder
{
    /// <summary>Leaves room in the ranks for all the results that one pair of sides may have.</summary>
    private const int RanksForSides = 1_000;

    private const int MostSides = 4;
    private const int MostOutcomes = 4;

    private static readonly WordList TieFlags = new("tie istie tied draw isdraw drawn istied wasdraw wastie");

    public static IEnumerable<Candidate> FindWinnerAndLoser(Table table)
    {
        var header = table.Header;
        var chosen = table.Options.Columns;
        var pairs = ColumnPair.FindAll(header, ItemPairs.ResultMarks);
        pairs.RemoveAll(pair => pair is { Marks.First: "w", Stem: "" });
        var familiar = ItemPairs.Familiar(table, pairs);
        var found = familiar.Count > 0 ? familiar[..1] : ItemPairs.Unfamiliar(table, pairs);
        if (chosen.Winner is null && chosen.Loser is null)
        {
            found.RemoveAll(pair => HoldsSides(table, pair));
            return found.SelectMany(pair => Decided(table, pair.Unique(header), pairs));
        }

        var usual = found.Count == 1 ? found[0] : null;
        var winner = header.Named(chosen.Winner) ?? usual?.First ?? header.Find("winner");
        var loser = header.Named(chosen.Loser) ?? usual?.Second ?? header.Find("loser");
        return winner is null || loser is null ? [] : Decided(table, ColumnPair.Of(winner.Value, loser.Value), []);
    }

    /// <summary>
    /// Names such as chosen and not_chosen. Some of them, such as won and lost, may as well head counts.
    /// </summary>
    public static IEnumerable<Candidate> FindLooseWinnerAndLoser(Table table)
    {
        var pairs = ColumnPair.FindAll(table.Header, ItemPairs.LooseResultMarks);
        bool MayBeItems(ColumnPair pair)
        {
            var cells = table.Sample.Column(pair.First);
            var mayBeCounts = pair.Marks.First is "won" or "win" or "best" && pair.Stem is not "id";
            return mayBeCounts ? cells.Cells.Count > 0 && !cells.IsNumeric && !cells.IsFlags : !HoldsSides(table, pair);
        }

        // A best and a worst that other columns repeat were picked from a larger set.
        bool IsFromSet(ColumnPair pair) =>
            pair.Marks.First == "best"
            && table.Sample.Any(row => row.ToArray().Count(cell => row[pair.First].SequenceEqual(cell)) > 1);

        pairs = pairs.FindAll(pair => MayBeItems(pair) && !IsFromSet(pair));
        var familiar = ItemPairs.Familiar(table, pairs);
        var found = familiar.Count > 0 ? familiar[..1] : ItemPairs.Unfamiliar(table, pairs);
        return found.SelectMany(pair => Decided(table, pair.Unique(table.Header), pairs));
    }

    /// <summary>Sides that the user named, or that have a familiar noun such as team or model.</summary>
    public static IEnumerable<Candidate> FindFamiliarSides(Table table)
    {
        var header = table.Header;
        if (header.Named(table.Options.Columns.Sides) is [var first, var second])
        {
            var all = ColumnPair.FindAll(header, [.. ItemPairs.SideMarks, .. ItemPairs.LooseSideMarks]);
            return new SideResults(table, WithMarks(ColumnPair.Of(first, second), all), all).Find();
        }

        var pairs = SidePairs(table, ItemPairs.SideMarks);
        return InTurn(table, ItemPairs.Familiar(table, pairs), pairs);
    }

    public static IEnumerable<Candidate> FindUnfamiliarSides(Table table) => FindUnfamiliar(table, ItemPairs.SideMarks);

    /// <summary>Sides with rarer marks, such as red and blue.</summary>
    public static IEnumerable<Candidate> FindLooseSides(Table table)
    {
        var pairs = SidePairs(table, ItemPairs.LooseSideMarks);
        if (pairs.Exists(pair => !ResultPairs.MentionsResult(pair) && pair.Both.Any(table.Header.IsRepeated)))
            return [];
        var familiar = ItemPairs.Familiar(table, pairs);
        var found =
            familiar.Count > 0 ? InTurn(table, familiar, pairs) : FindUnfamiliar(table, ItemPairs.LooseSideMarks);
        return found.Select(Candidate.AsHint);
    }

    private static IEnumerable<Candidate> FindUnfamiliar(Table table, Marks[] marks)
    {
        var pairs = SidePairs(table, marks);

        // If familiar sides have no result, a pair such as elo_a and elo_b does not stand in for them.
        if (ItemPairs.Familiar(table, pairs).Count > 0)
            return [];
        var found = ItemPairs.Unfamiliar(table, pairs).Take(MostSides);
        return found.SelectMany(sides => new SideResults(table, sides.Unique(table.Header), pairs).Find());
    }

    private static List<ColumnPair> SidePairs(Table table, Marks[] marks) =>
        table.Options.Columns.Sides is null
            ? ColumnPair.FindAll(table.Header, marks).FindAll(pair => !pair.HasThird)
            : [];

    private static List<Candidate> InTurn(Table table, List<ColumnPair> allSides, List<ColumnPair> pairs)
    {
        var candidates = new List<Candidate>();
        foreach (var (turn, sides) in allSides.Take(MostSides).Index())
        {
            // Only the likeliest sides are worth refusing the input for.
            if (turn > 0 && sides.Both.Any(table.Header.IsRepeated))
                continue;
            var results = new SideResults(table, sides.Unique(table.Header), pairs).Find();
            candidates.AddRange(results.Select(result => result with { Rank = (turn * RanksForSides) + result.Rank }));
        }

        return candidates;
    }

    /// <summary>Gives columns that the user named the marks that their names have, in whichever order.</summary>
    private static ColumnPair WithMarks(ColumnPair named, List<ColumnPair> pairs)
    {
        if (pairs.Find(named.HasSameColumns) is { } marked)
            return marked;
        var backwards = pairs.Find(ColumnPair.Of(named.Second, named.First).HasSameColumns);
        if (backwards is null)
            return named;

        // The other pairs are turned too, so that away_score stays with away_team.
        var marks = new Marks(backwards.Marks.Second, backwards.Marks.First);
        var turned = pairs.FindAll(pair => pair.Marks == backwards.Marks);
        pairs.RemoveAll(turned.Contains);
        pairs.AddRange(turned.Select(pair => new ColumnPair(pair.Second, pair.First, pair.Stem, marks)));
        return named with { Marks = marks, Stem = backwards.Stem };
    }

    /// <summary>Whether a winner and a loser are given as left and right, or as yes and no, beside two sides.</summary>
    private static bool HoldsSides(Table table, ColumnPair pair)
    {
        var cells = table.Sample.Column(pair.First).Distinct;
        if (cells.Count is 0 or > MostOutcomes)
            return false;
        if (ItemPairs.Familiar(table, SidePairs(table, ItemPairs.SideMarks)) is not [var sides, ..])
            return false;

        // Columns called x and y, or that are not always filled in, are too weak a sign against "winner".
        if (sides.Marks.First is "x" or "i" || table.Sample.Column(sides.First).Cells.Count < table.Sample.Count)
            return false;
        var outcomes = new Outcomes(table, sides);
        var items = sides.Both.SelectMany(column => table.Sample.Column(column).Distinct);
        return !cells.Overlaps(items) && cells.All(cell => outcomes.Read(cell) is not null);
    }

    /// <summary>The readings of a winner's and a loser's column.</summary>
    private static IEnumerable<Candidate> Decided(Table table, ColumnPair items, List<ColumnPair> pairs)
    {
        var header = table.Header;
        if (ResultPairs.FindWinsAndLosses(header, items) is { } record && header.Keys[record.First] == "wins")
        {
            var ties = ResultPairs.FindTies(header, record);
            yield return Candidate.Hint(t => new WinCountsLayout(t, items, record, ties, secondIsTotal: false));
        }

        // Under a name such as Winner/tie, only the scores tell a tie.
        var scores = ResultPairs.FindPlainScores(pairs);
        if (scores is not null && items.Stem == "tie")
            yield return new Candidate(t => new ScoresLayout(t, items, scores), Rank: 1);
        var tieFlag = header.Find(TieFlags.All);
        var remarks = header.Named(table.Options.Columns.Outcome) is { } named
            ? [named]
            : Remarks.FindColumns(table, [.. items.Both, tieFlag ?? -1]);
        yield return new Candidate(t => new WinnerLoserLayout(t, items, tieFlag, remarks), Rank: 2);
        if (scores is not null && items.Stem != "tie")
            yield return Candidate.Hint(t => new ScoresLayout(t, items, scores), rank: 3);
    }
}
