using DistributedSampler.Formats.Writers;
using DistributedSampler.Node.Application.Charts;
using DistributedSampler.Node.Application.Reports;
using static DistributedSampler.Node.Dashboard.Report.Figures;

namespace DistributedSampler.Node.Dashboard.Report;

/// <summary>How the leading items fare against each other.</summary>
internal sealed class MatchupCards(Labels labels)
{
    private const int MostItems = 20;
    private const int MostOnPhone = 7;
    private const int Shades = 6;

    public static double ChanceOfWin(ChartRow row, ChartRow opponent) =>
        1 / (1 + Math.Exp(opponent.LogStrength - row.LogStrength ?? 0));

    public Html? HeatMap(ReportBoard board)
    {
        ChartRow[] rows = [.. board.Rows.Take(MostItems)];
        if (rows.Length < 2)
            return null;

        Html Heading(ChartRow row, int place) =>
            $"<th scope=\"col\" class=\"{Room(place)}\" aria-label=\"{row.Item}\">{row.Rank}</th>";
        Html Row(ChartRow row, int place) =>
            $"<tr class=\"{Room(place)}\"><th scope=\"row\">{labels.Of(row.Item, Labels.Narrow)} "
            + $"<small>{row.Rank}</small></th>{rows.Select((opponent, column) => Cell(row, opponent, column))}</tr>\n";

        var setAside = board.Terms.Length > 0 ? ", with ties and the other terms set aside" : "";
        var size = rows.Length <= MostOnPhone ? "heat few" : "heat";
        Html table = $"""
            <table class="{size}"><thead><tr><td></td>{rows.Select(Heading)}</tr></thead>
            <tbody>{rows.Select(Row)}</tbody></table>
            """;
        return Parts.Card(
            "heat-map",
            "Who beats whom",
            $"The estimated chance, in per cent, that the row's item beats the column's{setAside}.",
            table,
            Parts.Note("Columns are numbered by rank.")
        );
    }

    public Html HeadToHead(HeadToHeadBody[] pairs) =>
        Parts.Card(
            "head-to-head",
            "Head to head",
            "The chance that the first beats the second, among the leading items. The download has every pair.",
            Parts.Table<HeadToHeadBody>(
                pairs,
                Column<HeadToHeadBody>.OfItems("Pair", pair => Versus(pair.Item, pair.Opponent)),
                new("Wins", pair => Share(pair.Probability)),
                new("95% interval", pair => $"{Share(pair.Lower)} to {Share(pair.Upper)}"),
                pairs is [{ Tie: not null }, ..] ? new("Ties", pair => Share(pair.Tie), "number extra") : null
            )
        );

    public Html Versus(string first, string second) =>
        $"{labels.Of(first)} <span class=\"quiet\">v</span> {labels.Of(second)}";

    private static string Share(double? share) => share is null ? None : Percent(share.Value);

    private static string Room(int place) => place < MostOnPhone ? "" : "extra";

    /// <summary>Strengths in groups that no comparison links are not on one scale.</summary>
    private static Html Cell(ChartRow row, ChartRow opponent, int column)
    {
        if (row.Item == opponent.Item || row.Group != opponent.Group)
            return $"<td class=\"blank {Room(column)}\">{(row.Item == opponent.Item ? "" : "?")}</td>";

        var chance = ChanceOfWin(row, opponent);
        var shade = (int)Math.Round(Shades * Math.Pow(Math.Abs((2 * chance) - 1), 0.7));
        return $"<td class=\"{(chance >= 0.5 ? "wins" : "loses")} shade-{shade} {Room(column)}\">{100 * chance:0}</td>";
    }
}
