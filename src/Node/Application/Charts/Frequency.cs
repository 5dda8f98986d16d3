namespace DistributedSampler.Node.Application.Charts;

/// <summary>The samples of one item, or of a range of ranks, beside the share that the estimate gives them.</summary>
/// <param name="Item">Null for a range.</param>
/// <param name="FirstRank">Of the best item.</param>
/// <param name="LastRank">Of the worst.</param>
/// <param name="Probability">The estimate, given that a sample is one of the items that are being sampled.</param>
/// <param name="Samples">How many there are.</param>
internal sealed record Frequency(string? Item, int FirstRank, int LastRank, double Probability, long Samples)
{
    private const int MostGroups = 12;

    /// <summary>Many items go in groups of about equal probability, since each alone has too few samples.</summary>
    /// <param name="rows">The items that are being sampled, best first.</param>
    public static Frequency[] Of(ChartRow[] rows)
    {
        var weights = Array.ConvertAll(rows, row => Math.Exp(row.LogStrength - rows[0].LogStrength ?? 0));
        var total = weights.Sum();
        var left = total;
        var groups = new List<Frequency>();
        for (var start = 0; start < rows.Length; )
        {
            var (end, weight) = NextGroup(weights, start, left, MostGroups - groups.Count);
            var members = rows[start..end];
            var item = members.Length == 1 ? members[0].Item : null;
            var samples = members.Sum(row => row.Samples);
            groups.Add(new Frequency(item, members[0].Rank, members[^1].Rank, weight / total, samples));
            start = end;
            left -= weight;
        }

        return [.. groups];
    }

    /// <summary>Takes items up to an even share of the weight left, leaving one for each later group.</summary>
    private static (int End, double Weight) NextGroup(double[] weights, int start, double left, int groupsLeft)
    {
        var end = start + 1;
        var weight = weights[start];
        while (
            weights.Length - end >= groupsLeft && (groupsLeft == 1 || weight + (weights[end] / 2) < left / groupsLeft)
        )
            weight += weights[end++];
        return (end, weight);
    }
}
