using System.Globalization;
using DistributedSampler.Formats.Containers;
using DistributedSampler.Formats.Layouts;

namespace DistributedSampler.Formats.Stages.Filters;

/// <summary>Tells whether a filter picks rows by their results, as far as a table can show it.</summary>
internal static class ResultDependence
{
    /// <summary>How seldom chance alone may give a group of rows one and the same result.</summary>
    private const double Coincidence = 1e-6;

    private static readonly WordList ResultWords = new(
        "winner winners loser losers win wins won winning lost loss losses losing score scores margin result outcome "
            + "upset goals points pts chosen rejected victory termination overtime shootout"
    );

    /// <param name="table">The table, with its first rows.</param>
    /// <param name="column">The column that the filter looks at.</param>
    /// <param name="keeps">The filter.</param>
    public static bool Exists(Table table, int column, Func<Row, bool> keeps)
    {
        if (table.ResultColumns.Contains(column))
            return true;
        if (table.ItemColumns.Contains(column))
            return false;
        return table.Header.Words(column).Any(ResultWords.Has) || SplitsByResult(table, keeps);
    }

    /// <summary>
    /// Whether the rows kept, or those left out, all have the same result, and are too many for chance.
    /// </summary>
    private static bool SplitsByResult(Table table, Func<Row, bool> keeps)
    {
        var rows = table.Sample.Select(row => (IsKept: keeps(row), Result: ResultOf(row, table))).ToList();
        foreach (var group in rows.GroupBy(row => row.IsKept, row => row.Result))
        {
            var result = group.First();
            if (result.Length == 0 || group.Any(other => other != result))
                continue;
            var share = (double)rows.Count(row => row.Result == result) / rows.Count;
            if (Math.Pow(share, group.Count()) < Coincidence)
                return true;
        }

        return false;
    }

    /// <summary>A text that rows share when the same side won them. Empty if there is no result.</summary>
    private static string ResultOf(Row row, Table table)
    {
        if (table.ResultColumns is [var outcome])
        {
            var winner = row[outcome].ToString();
            var side = Array.FindIndex(table.ItemColumns, item => item != outcome && row[item].SequenceEqual(winner));
            return side >= 0 ? $"side {side}" : winner;
        }

        if (table.ResultColumns is not [var first, var second])
            return "";
        var lead = Score(row[first]) - Score(row[second]);
        return double.IsNaN(lead) ? "" : $"lead {Math.Sign(lead)}";
    }

    private static double Score(ReadOnlySpan<char> cell) =>
        double.TryParse(cell, CultureInfo.InvariantCulture, out var score) ? score : double.NaN;
}
