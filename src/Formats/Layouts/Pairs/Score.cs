using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.Pairs;

/// <summary>What two sides scored in one game.</summary>
internal sealed record Score(double First, double Second)
{
    private static readonly WordList Remarks = new("ot so aet et 2ot 3ot 4ot ft ff ret");

    public double Share => ShareOf(First, Second);

    public static double ShareOf(double first, double second)
    {
        if (first == second)
            return 0.5;
        return first > second ? 1 : 0;
    }

    /// <summary>Reads a cell such as 2-1, 0:3, 1/2-1/2 or 3-2 (OT), or a list of two numbers.</summary>
    public static Score? Parse(ReadOnlySpan<char> cell)
    {
        var score = WithoutRemark(cell.TrimStart(Row.ListMark));
        var dash = score.IndexOfAny(['-', ':', '\u2013', '\u2014', Row.ListMark]);
        if (dash <= 0)
            return null;
        var first = Points(score[..dash].Trim());
        var second = Points(score[(dash + 1)..].Trim());
        return first is null || second is null ? null : new Score(first.Value, second.Value);
    }

    private static double? Points(ReadOnlySpan<char> text) => text is "1/2" ? 0.5 : Numbers.Glance(text);

    /// <summary>Drops a remark that leaves the result as it is. One such as "4-2 on penalties" does not.</summary>
    private static ReadOnlySpan<char> WithoutRemark(ReadOnlySpan<char> score)
    {
        var start = score.LastIndexOfAny(' ', '(');
        return start > 0 && Remarks.Has(Header.Key(score[start..])) ? score[..start].TrimEnd() : score;
    }
}
