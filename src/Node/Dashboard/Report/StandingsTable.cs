using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Node.Application.Charts;
using DistributedSampler.Node.Application.Reports;
using static DistributedSampler.Node.Dashboard.Report.Figures;

namespace DistributedSampler.Node.Dashboard.Report;

/// <summary>A leaderboard as a table, with each interval drawn beside its figures.</summary>
internal sealed class StandingsTable(Labels labels, ShownScale scale)
{
    private const int TopRows = 20;

    /// <summary>A few rows more are not worth folding away.</summary>
    private const int MostUnfolded = 30;

    private const int MostPrinted = 500;

    /// <summary>The drawing is most of a row's size, and rows past this many go without.</summary>
    private const int MostDrawn = 1000;

    private static readonly Dictionary<string, string> MarkMeanings = new()
    {
        [Marks.Unbeaten] = "never lost",
        [Marks.Winless] = "never won",
        [Marks.OneWay] = "no chain of wins leads both to it and from it",
        [Marks.Disconnected] = "no comparisons link it to the largest group",
        [Marks.Uncompared] = "no decided comparison",
    };

    public Html Card(ReportBoard board, bool withSamples)
    {
        const string Key =
            "“Could rank” is the range that the data leave open. “Chance” is that of being chosen from all the items.";
        Html key = $"<p class=\"footnote extra\">{Key}</p>";
        return Parts.Card(
            "leaderboard",
            "Leaderboard",
            $"Estimated from {SafeText.Counted(board.Comparisons, "comparison")}, with 95% intervals.",
            Render(board, withSamples),
            key,
            MarksNote(board),
            board.ExactErrors ? null : Parts.Note("With this many items the intervals are approximate.")
        );
    }

    public Html Render(ReportBoard board, bool withSamples)
    {
        var rows = board.Rows;
        if (rows.Length <= MostUnfolded)
            return Table(rows, withSamples);

        var rest = Table(rows[TopRows..], withSamples);
        Html summary = $"The other {SafeText.Counted(rows.Length - TopRows, "item")}";
        return Html.Join(Table(rows[..TopRows], withSamples), Parts.Fold(summary, rest, rows.Length <= MostPrinted));
    }

    private static Html? MarksNote(ReportBoard board)
    {
        var used = board.Rows.SelectMany(row => row.Marks).ToHashSet();
        if (used.Count == 0)
            return null;
        var meanings = MarkMeanings.Where(mark => used.Contains(mark.Key)).Select(mark => $"{mark.Key}: {mark.Value}");
        var prior = board.Prior > 0 ? ", so a prior places them" : "";
        return Parts.Note($"The data alone do not fix the marked items{prior} ({string.Join("; ", meanings)}).");
    }

    private static string RankRange(ChartRow row) =>
        row.BestRank == row.WorstRank ? $"{row.Rank}" : $"{row.BestRank}–{row.WorstRank}";

    private Html Table(ChartRow[] rows, bool withSamples)
    {
        var axis = new IntervalAxis(rows, scale);
        Html intervalTitle = $"<span class=\"unseen\">Interval</span>{axis.TickLabels()}";
        var other = scale.Other;
        return Parts.Table<ChartRow>(
            rows,
            new("Rank", row => Whole(row.Rank), "rank"),
            Column<ChartRow>.OfItems("Item", Item),
            rows.Length <= MostDrawn ? new(intervalTitle, axis.Draw, "interval") : null,
            new(Html.Text(scale.Title), Strength, "number strength"),
            new(other.Title, row => other.Spell(row.LogStrength ?? 0), "number extra roomy other-scale"),
            new("Could rank", RankRange, "number extra"),
            new("Chance", row => Percent(row.Probability ?? 0), "number extra"),
            withSamples ? new("Draws", row => Whole(row.Samples), "number extra") : null,
            new("Comparisons", row => Whole(row.Comparisons ?? 0), "number extra roomy")
        );
    }

    private Html Item(ChartRow row) => $"{labels.Of(row.Item)}{row.Marks.Select(mark => Parts.Badge("plain", mark))}";

    private Html Strength(ChartRow row)
    {
        var reach = row.Se is { } error ? Fixed(Interval.Reach * error * scale.Unit, scale.Digits) : "∞";
        return $"{scale.Spell(row.LogStrength ?? 0)} <small>±{reach}</small>";
    }
}
