namespace DistributedSampler.Formats.Layouts.Pairs;

/// <summary>Finds the pairs of columns that may hold the two items of a row, the likeliest first.</summary>
internal static class ItemPairs
{
    private const int LongestMeanName = 60;
    private const int LongestMeanText = 200;

    public static readonly Marks[] ResultMarks = Marks.Parse(
        "winner/loser winners/losers winning/losing chosen/rejected preferred/rejected better/worse w/l"
    );

    public static readonly Marks[] LooseResultMarks = Marks.Parse(
        "chosen/notchosen chosen/unchosen chosen/nonchosen chosen/other selected/notselected selected/unselected "
            + "selected/rejected preferred/notpreferred preferred/dispreferred preferred/nonpreferred preferred/other "
            + "accepted/rejected picked/notpicked winner/looser winner/runnerup victor/loser victor/defeated won/lost "
            + "win/lose win/loss best/worst"
    );

    public static readonly Marks[] SideMarks = Marks.Parse(
        "left/right home/away home/visitor home/visiting white/black a/b 1/2 first/second one/two x/y i/j "
            + "player/opponent team/opponent"
    );

    public static readonly Marks[] LooseSideMarks = Marks.Parse(
        "home/road home/guest host/guest host/visitor red/blue r/b l/r h/a 0/1 top/bottom team/opp player/opp tm/opp "
            + "name/opponent school/opponent fighter/opponent model/opponent model/baseline agent/opponent "
            + "deck/opponent"
    );

    private static readonly WordList Nouns = new(
        " model player p team item option system candidate competitor contestant fighter agent side alternative "
            + "object stimulus club"
    );

    /// <summary>What makes an answer, and is ranked rather than the answer.</summary>
    private static readonly WordList Makers = new(
        "model modelname system generator agent policy method algorithm engine bot llm source"
    );

    /// <summary>What is said of an item, and is none.</summary>
    private static readonly WordList Attributes = new(
        "elo rating rank seed odds age price len length tokens response answer output text conversation"
    );

    private static readonly WordList Texts = new("text title label");

    /// <summary>Whether the columns are named for the result, so that their order is no order of sides.</summary>
    public static bool AreResults(Header header, ColumnPair pair) =>
        header.Keys[pair.First].StartsWith("winn", StringComparison.Ordinal)
        || ResultMarks.Contains(pair.Marks)
        || LooseResultMarks.Contains(pair.Marks);

    /// <summary>Whether a row tells a game from one side's point of view, so that the other may tell it too.</summary>
    public static bool IsPointOfView(Header header, ColumnPair sides) =>
        header.Keys[sides.Second].StartsWith("opp", StringComparison.Ordinal);

    /// <summary>The pairs with a familiar noun: names before bare nouns, and those before ids.</summary>
    public static List<ColumnPair> Familiar(Table table, List<ColumnPair> pairs)
    {
        List<ColumnPair> Ending(string suffix) =>
            pairs.FindAll(pair =>
                pair.Stem.EndsWith(suffix, StringComparison.Ordinal) && Nouns.Has(pair.Stem[..^suffix.Length])
            );

        var ids = Ending("id");
        var makers = pairs.FindAll(pair =>
            pair.Marks.Second == "rejected" && Makers.Has(pair.Stem) && Differ(table, pair)
        );
        var texts = pairs.FindAll(pair => Texts.Has(pair.Stem) && ids.Exists(id => NamesIds(table, pair, id)));
        var familiar = Ending("name").Union(makers).Union(Ending("")).Union(texts).Union(ids).ToList();
        if (familiar.Count == 0 || !IsFreeText(table, familiar[0]))
            return familiar;

        // Answers that never come twice cannot be ranked, but whatever made them can.
        var others = familiar
            .Skip(1)
            .Concat(pairs.Where(pair => Makers.Has(pair.Stem) || pair.Marks.Second == "rejected"));
        var repeating = others.Where(pair => !IsFreeText(table, pair) && Crosses(table, pair) && Differ(table, pair));
        return [.. repeating.Concat(familiar).Distinct()];
    }

    /// <summary>The pairs with no familiar noun that are left when the rows have ruled out what they can.</summary>
    public static List<ColumnPair> Unfamiliar(Table table, List<ColumnPair> pairs)
    {
        var left = pairs.FindAll(pair => pair.Marks.First != "w" && !ResultPairs.MentionsResult(pair));
        Narrow(pair => Makers.Has(pair.Stem));
        Narrow(pair => !Attributes.Has(pair.Stem));
        Narrow(pair => !IsFreeText(table, pair));
        Narrow(pair => Crosses(table, pair));
        Narrow(pair => !table.Sample.Column(pair.First).IsNumeric);
        return left;

        void Narrow(Predicate<ColumnPair> isLikely)
        {
            if (left.Count > 1 && left.Exists(isLikely))
                left = left.FindAll(isLikely);
        }
    }

    /// <summary>Whether some value stands on both sides, as an item will before long.</summary>
    public static bool Crosses(Table table, ColumnPair pair) =>
        table.Sample.Column(pair.First).Distinct.Overlaps(table.Sample.Column(pair.Second).Distinct);

    /// <summary>Whether two columns mostly hold different names, and are no scores or the like.</summary>
    private static bool Differ(Table table, ColumnPair pair)
    {
        var same = table.Sample.Count(row => row[pair.First].SequenceEqual(row[pair.Second]));
        return 2 * same <= table.Sample.Count && !ResultPairs.MentionsResult(pair) && !Attributes.Has(pair.Stem);
    }

    private static bool IsFreeText(Table table, ColumnPair pair)
    {
        var first = table.Sample.Column(pair.First);
        var second = table.Sample.Column(pair.Second);
        var neverRepeats = first.Cells.Count > 2 && first.IsUnique && second.IsUnique && !Crosses(table, pair);
        return first.HasLists || first.MeanLength > LongestMeanName || neverRepeats;
    }

    /// <summary>Whether each id has one short text of its own, which then makes the better name.</summary>
    private static bool NamesIds(Table table, ColumnPair texts, ColumnPair ids)
    {
        var cells = table.Sample.Column(texts.First);
        if (texts.Marks != ids.Marks || cells.Cells.Count < table.Sample.Count || cells.MeanLength > LongestMeanText)
            return false;
        var links = Links(table, texts, ids);
        return links.DistinctBy(link => link.Name).Count() == links.Count
            && links.DistinctBy(link => link.Id).Count() == links.Count;
    }

    /// <summary>The distinct pairs of a name and an id in the first rows.</summary>
    public static List<Link> Links(Table table, ColumnPair names, ColumnPair ids)
    {
        IEnumerable<Link> Of(int name, int id) =>
            table.Sample.Select(row => new Link(row[name].ToString(), row[id].ToString()));
        return [.. Of(names.First, ids.First).Union(Of(names.Second, ids.Second))];
    }

    public sealed record Link(string Name, string Id);
}
