namespace DistributedSampler.Formats.Layouts.Sets;

/// <summary>
/// Takes items' names from the headings of their columns, without the question that a survey form repeats.
/// </summary>
internal static class ItemHeadings
{
    private static readonly WordList RankWords = new("rank ranks ranking place position");

    /// <summary>
    /// The names in "Rank these [tea]", "Rank these - tea", rank_tea or tea_rank, or else the headings.
    /// </summary>
    public static string[] NamesOf(Header header, int[] columns)
    {
        var parts = Array.ConvertAll(columns, column => Split(header.Names[column]));
        var shareQuestion = Array.TrueForAll(parts, part => part.Question == parts[0].Question);
        return shareQuestion
            ? Array.ConvertAll(parts, part => part.Name)
            : Array.ConvertAll(columns, column => header.Names[column]);
    }

    /// <summary>What a heading has beside its item's name, or nothing.</summary>
    public static string QuestionOf(string heading) => Split(heading).Question;

    private static Parts Split(string heading)
    {
        var bracket = heading.LastIndexOf('[');
        if (bracket >= 0 && heading.EndsWith(']') && bracket < heading.Length - 2)
            return new Parts(heading[..(bracket + 1)], heading[(bracket + 1)..^1]);
        var dash = heading.LastIndexOf(" - ", StringComparison.Ordinal);
        if (dash > 0)
            return new Parts(heading[..dash], heading[(dash + 3)..]);
        var first = heading.AsSpan().IndexOfAny("_.: ");
        if (first > 0 && first < heading.Length - 1 && RankWords.Matches(heading.AsSpan(0, first)))
            return new Parts(heading[..first], heading[(first + 1)..].Trim());
        var last = heading.AsSpan().LastIndexOfAny("_. ");
        if (last > 0 && RankWords.Matches(heading.AsSpan(last + 1)))
            return new Parts(heading[last..], heading[..last]);
        return new Parts("", heading);
    }

    private sealed record Parts(string Question, string Name);
}
