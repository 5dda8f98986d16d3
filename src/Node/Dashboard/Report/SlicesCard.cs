using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application.Charts;
using DistributedSampler.Node.Application.Reports;
using static DistributedSampler.Node.Dashboard.Report.Figures;

namespace DistributedSampler.Node.Dashboard.Report;

/// <summary>The items' ranks in the largest slices side by side, and then each slice's own leaderboard.</summary>
internal sealed class SlicesCard(Labels labels, StandingsTable standings, TermCards terms)
{
    private const int MostSideBySide = 6;
    private const int MostItemsSideBySide = 15;

    public Html Render(ReportSlices by, ReportBoard overall)
    {
        var values = new Labels([.. by.Slices.Select(ValueOf)]);
        ReportBoard[] largest = [.. by.Slices.OrderByDescending(slice => slice.Comparisons).Take(MostSideBySide)];
        Html[] others = [.. by.Slices.Except(largest).Select(slice => Slice(slice, values, isPrinted: false))];
        Html othersTitle = $"The other {SafeText.Counted(others.Length, "value")}";
        var lead =
            $"{SafeText.Counted(by.Slices.Length, "leaderboard")}, each fitted to its own rows. "
            + "Ranks can be compared across them, but strengths only where they hold the same items.";
        return Parts.Card(
            "slices",
            $"By {labels.Short(by.Column, 2 * Labels.Narrow)}",
            lead,
            largest.Length > 1 ? SideBySide(largest, overall, values) : null,
            others.Length > 0 ? Parts.Note("These are the values with the most comparisons.") : null,
            Html.Join(by.Slices.Intersect(largest).Select(slice => Slice(slice, values, isPrinted: true))),
            others.Length > 0 ? Parts.Fold(othersTitle, Html.Join(others), isPrinted: false) : null
        );
    }

    private static string ValueOf(ReportBoard slice) => string.IsNullOrEmpty(slice.Value) ? "(blank)" : slice.Value;

    private static Column<ChartRow> RanksIn(ReportBoard slice, Labels values)
    {
        var ranks = slice.Rows.ToDictionary(row => row.Item, row => Whole(row.Rank));
        var absent = slice.Rows.Length < slice.ItemCount ? $">{slice.Rows.Length}" : None;
        Html Rank(ChartRow row) => Html.Text(ranks.GetValueOrDefault(row.Item, absent));
        return new Column<ChartRow>(values.Of(ValueOf(slice), Labels.Narrow), Rank, "number");
    }

    private Html SideBySide(ReportBoard[] slices, ReportBoard overall, Labels values)
    {
        Column<ChartRow>[] columns =
        [
            Column<ChartRow>.OfItems("Rank of", row => labels.Of(row.Item)),
            new("Overall", row => Whole(row.Rank)),
            .. slices.Select(slice => RanksIn(slice, values)),
        ];
        var table = Parts.Table(overall.Rows.Take(MostItemsSideBySide), columns);
        return $"<div class=\"ranks\">{Parts.Scrolling("Ranks side by side", table)}</div>";
    }

    private Html Slice(ReportBoard slice, Labels values, bool isPrinted)
    {
        var size = slice.ItemCount == 0 ? "could not be fitted" : SafeText.Counted(slice.Comparisons, "comparison");
        var kept = $"The page holds the top {Whole(slice.Rows.Length)} of {Whole(slice.ItemCount)} items.";
        var body = Html.Join(
            slice.ItemCount > 0 ? standings.Render(slice, withSamples: false) : null,
            slice.Rows.Length < slice.ItemCount ? Parts.Note($"{kept} The download has them all.") : null,
            slice.Terms.Length > 0 ? terms.TermsTable(slice) : null,
            Html.Join(slice.Notes.Select(Parts.Note))
        );
        Html summary = $"<strong>{values.Of(ValueOf(slice))}</strong>: {size}";
        return Parts.Fold(summary, $"<div class=\"board\">{body}</div>", isPrinted);
    }
}
