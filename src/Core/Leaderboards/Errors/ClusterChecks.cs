using DistributedSampler.Core.Faults;

namespace DistributedSampler.Core.Leaderboards.Errors;

/// <summary>Clustered errors come from how the clusters differ, so they are too small where clusters are few.</summary>
internal static class ClusterChecks
{
    private const int FewClusters = 30;
    private const int FewClustersOfAnItem = 5;
    private const int MostNamed = 5;

    /// <summary>Refuses clusters that can give no errors, and returns what to know about others.</summary>
    public static List<Fault> Of(WholeFit whole, Units units)
    {
        var unlabelled = units.Copies.Skip(units.Clusters).Sum();
        if (units.Clusters == 0)
        {
            var cause = "No comparison fitted has a value to cluster by.";
            throw new Fault(cause, $"Fill the values in, or leave out {FitSetting.Cluster}.").ToException();
        }

        if (units.Clusters == 1)
        {
            var fault = new Fault(
                "There is only a single cluster, and clustered errors come from how clusters differ.",
                $"Cluster by something with many values, such as the voter, or leave out {FitSetting.Cluster}."
            );
            throw fault.ToException();
        }

        var notes = new List<Fault>();
        if (unlabelled > 0)
        {
            var counted = SafeText.Counted(unlabelled, "comparison");
            notes.Add(new Fault($"With no value to cluster by, and so taken as independent: {counted}."));
        }

        if (units.Clusters < FewClusters)
        {
            notes.Add(
                new Fault(
                    $"There are only {units.Clusters} clusters. "
                        + $"With fewer than {FewClusters}, clustered errors tend to be too small."
                )
            );
        }
        else if (ItemsOfFewClusters(whole, units) is [_, ..] names)
        {
            notes.Add(
                new Fault(
                    $"Compared in fewer than {FewClustersOfAnItem} clusters, so their errors may be far too small: "
                        + $"{SafeText.QuoteSome(names, MostNamed)}."
                )
            );
        }

        return notes;
    }

    private static string[] ItemsOfFewClusters(WholeFit whole, Units units)
    {
        var unitsOf = Array.ConvertAll(whole.Items.Groups, _ => new HashSet<int>());
        var clusters = new double[unitsOf.Length];
        var wanting = clusters.Length;
        for (var result = 0; result < units.UnitOf.Length && wanting > 0; result++)
        {
            var unit = units.UnitOf[result];
            foreach (var item in whole.Table.Rows[result])
            {
                if (clusters[item] >= FewClustersOfAnItem || !unitsOf[item].Add(unit))
                    continue;
                clusters[item] += units.Copies[unit];
                wanting -= clusters[item] >= FewClustersOfAnItem ? 1 : 0;
            }
        }

        return [.. whole.Items.Names.Where((_, item) => clusters[item] is > 0 and < FewClustersOfAnItem)];
    }
}
