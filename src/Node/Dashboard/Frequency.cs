namespace DistributedSampler.Node.Dashboard;

/// <summary>The samples of one item, or of a range of ranks, beside the share that the estimate gives them.</summary>
/// <param name="Item">Null for a range.</param>
/// <param name="FirstRank">Of the best item.</param>
/// <param name="LastRank">Of the worst.</param>
/// <param name="Probability">The estimate, given that a sample is one of the items that are being sampled.</param>
/// <param name="Samples">How many there are.</param>
internal sealed record Frequency(string? Item, int FirstRank, int LastRank, double Probability, long Samples)
{
    private const int MostGroups = 12;

    /// <summary>Many items are put in groups of about equal probability, since each alone would have too few samples to judge.</summary>
    /// <param name="rows">The items that are being sampled, best first.</param>
    public static Frequency[] Of(InsightRow[] rows)
    {
        var weights = Array.ConvertAll(rows, row => Math.Exp(row.LogStrength - rows[0].LogStrength));
        var (groups, total) = (new List<Frequency>(), weights.Sum());
        for (var (start, left) = (0, total); start < rows.Length; )
        {
            var (end, weight, slots) = (start + 1, weights[start], MostGroups - groups.Count);
            while (
                end < rows.Length
                && rows.Length - end >= slots
                && (slots == 1 || weight + (weights[end] / 2) < left / slots)
            )
                weight += weights[end++];
            groups.Add(
                new Frequency(
                    end - start == 1 ? rows[start].Item : null,
                    rows[start].Rank,
                    rows[end - 1].Rank,
                    weight / total,
                    rows[start..end].Sum(row => row.Samples)
                )
            );
            (start, left) = (end, left - weight);
        }

        return [.. groups];
    }
}
