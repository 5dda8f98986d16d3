using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards.Terms;
using DistributedSampler.Formats.Writers;
using DistributedSampler.Node.Application.Charts;
using DistributedSampler.Node.Application.Reports;
using static DistributedSampler.Node.Dashboard.Report.Figures;

namespace DistributedSampler.Node.Dashboard.Report;

/// <summary>What bears on results besides fixed strengths: an advantage, features, ties and time.</summary>
internal sealed class TermCards(Labels labels, ShownScale scale)
{
    private const int MostListed = 10;

    public Html? Terms(ReportBoard board)
    {
        const string Lead =
            "What was fitted besides the strengths. An interval that holds 0 leaves an effect in doubt.";
        return board.Terms.Length == 0 ? null : Parts.Card("terms", "Terms", Lead, TermsTable(board));
    }

    public Html TermsTable(ReportBoard board)
    {
        var table = Parts.Table<TermBody>(
            board.Terms,
            Column<TermBody>.OfItems("Term", term => labels.Of(term.Term)),
            new("Estimate", term => Significant(term.Estimate)),
            new("95% interval", term => $"{Significant(term.Lower)} to {Significant(term.Upper)}")
        );
        return $"<ul class=\"choices\">{board.Terms.Select(term => Meaning(term, board))}</ul>{table}";
    }

    /// <summary>Null if no term can move an item.</summary>
    public Html? Moves(ChartRow[] rows)
    {
        if (rows[0].Moved is not { } moves)
            return null;

        Column<ChartRow> ColumnOf(MoveBody move, int index) =>
            new(labels.Of(move.Term, Labels.Narrow), row => Move(row.Moved![index]), "number");
        var furthest = rows.OrderByDescending(row => row.Moved!.Max(move => Math.Abs(move.LogStrength ?? 0)));
        var listed = $"The {MostListed} of {Whole(rows.Length)} items that moved most. The download has them all.";
        return Parts.Card(
            "moves",
            "How far items moved",
            $"The change in {scale.UnitName} and in rank, against the same fit without that term.",
            Parts.Scrolling(
                "Moves",
                Parts.Table(
                    furthest.Take(MostListed),
                    [Column<ChartRow>.OfItems("Item", row => labels.Of(row.Item)), .. moves.Select(ColumnOf)]
                )
            ),
            rows.Length > MostListed ? Parts.Note(listed) : null
        );
    }

    public Html Drift(DriftBody drift)
    {
        DriftingItemBody[] moved = [.. drift.Items];
        var table = Parts.Table<DriftingItemBody>(
            moved.Take(MostListed),
            Column<DriftingItemBody>.OfItems("Item", item => labels.Of(item.Item)),
            new("Change", item => scale.SpellChange(item.Change)),
            new("Evidence", item => Evidence(item.PValue), "number quiet")
        );
        var note =
            $"The change, in {scale.UnitName}, is roughly that from an item's first comparison to its last. "
            + "One near 0 moved and came back."
            + (moved.Length > MostListed ? $" These are the clearest {MostListed}." : "");
        return Parts.Card(
            "drift",
            "Change over time",
            "One strength for each item assumes that it stayed the same on every date.",
            Finding(drift, moved.Length),
            Html.If(moved.Length > 0, Html.Join(table, Parts.Note(note)))
        );
    }

    private static Html Finding(DriftBody drift, int moved)
    {
        var tested = SafeText.Counted(drift.Tested, "item");
        if (drift.PValue is not { } pValue)
            return Parts.Notice("plain", "It cannot be tested.", "No item has enough comparisons on different dates.");
        if (moved == 0)
            return Parts.Notice(
                "good",
                "No strength clearly moved.",
                Html.Text($"{tested} tested ({Evidence(pValue)}).")
            );

        const string Advice =
            "A fit of all the dates gives only their averages. "
            + "For recent strengths, set a half-life or keep the later rows.";
        return Parts.Notice("warn", $"{Whole(moved)} of {tested} tested clearly moved.", Advice);
    }

    private Html Move(MoveBody move)
    {
        if (move.LogStrength is not { } change)
            return Html.Text(None);
        var places = move.Ranks == 0 ? "" : $"{(move.Ranks > 0 ? "up" : "down")}\u00a0{Whole(Math.Abs(move.Ranks))}";
        return $"{scale.SpellChange(change)} <small class=\"places\">{places}</small>";
    }

    private Html Meaning(TermBody term, ReportBoard board)
    {
        if (term.Term == Term.Tie)
            return $"<li>Equal items tie {Percent(board.TieChance)} of the time.</li>";
        var worth = $"{Significant(term.Estimate * scale.Unit)} in {scale.UnitName}";
        if (term.Term == Term.Advantage)
            return $"<li>Being first or at home is worth {worth}.</li>";
        return $"<li>A lead of one unit of {labels.Of(term.Term)} is worth {worth}.</li>";
    }
}
