using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application.Charts;
using DistributedSampler.Node.Application.Reports;
using static DistributedSampler.Node.Dashboard.Report.Figures;

namespace DistributedSampler.Node.Dashboard.Report;

/// <summary>The top of the report: who leads, how surely, and what the draw gave, in plain words.</summary>
internal sealed class AnswerCard(ReportData report, Labels labels)
{
    private ReportBoard Board => report.Fit.Board;

    public Html Render()
    {
        var lead = Lead.Of(Board.Rows);
        return $"""
            <section id="answer" class="card" aria-labelledby="answer-title">
            <h2 id="answer-title">{Headline(lead)}</h2>
            <p>{Margin(lead)}{Doubt(lead)}{Unsettled(lead)}</p>
            {Draw()}{Warnings()}</section>
            {Tiles()}
            """;
    }

    private static string[] ItemsOf(IEnumerable<ChartRow> rows) => [.. rows.Select(row => row.Item)];

    private static Html Tile(string label, string value, string note) =>
        $"<div><dt>{label}</dt><dd class=\"value\">{value}</dd><dd>{note}</dd></div>";

    private Html Headline(Lead lead)
    {
        var leaders = labels.Of(ItemsOf(lead.Leaders));
        if (lead.Leaders.Length > 1)
            return $"{leaders} share the lead.";
        if (lead.IsClear)
            return $"{leaders} is clearly the strongest.";
        return $"{leaders} leads, but not beyond doubt.";
    }

    private Html? Margin(Lead lead)
    {
        // The margin of a marked item is the prior's, and not the data's.
        if (lead.Next is not { Marks.Count: 0 } next || lead.Leaders[0].Marks.Count > 0)
            return null;
        var wins = 100 * MatchupCards.ChanceOfWin(lead.Leaders[0], next);
        var subject = lead.Leaders.Length > 1 ? "Each" : "It";
        var often = wins >= 99.5 ? "over 99" : $"about {wins:0}";
        return $"{subject} would beat the next, {labels.Of(next.Item)}, in {often} of 100 decided comparisons. ";
    }

    private Html? Doubt(Lead lead)
    {
        if (lead.Rivals.Length == 0)
            return null;
        var areLittleTried = lead.Rivals.All(rival => 10 * rival.Comparisons < lead.Leaders[0].Comparisons);
        var cause = areLittleTried ? ", on few comparisons," : "";
        return $"The data leave room for {labels.Of(ItemsOf(lead.Rivals))}{cause} to be first. ";
    }

    private Html? Unsettled(Lead lead)
    {
        if (lead.Unsettled.Length == 0)
            return null;
        var verb = lead.Unsettled.Length == 1 ? "is" : "are";
        return $"{labels.Of(ItemsOf(lead.Unsettled))} {verb} listed higher, on results that cannot fix a strength.";
    }

    private Html? Draw()
    {
        if (report.Samples is not { First: [var first, ..], Run: var run })
            return null;
        var caveats = run.Guarantee!.Caveats.Length;
        var count = SafeText.Counted(run.SampleCount, caveats == 0 ? "exact draw" : "draw");
        Html qualified = $", with <a href=\"#guarantee\">{SafeText.Counted(caveats, "caveat")}</a>";
        return $"<p>The first draw went to <strong>{labels.Of(first)}</strong>: any item can win one, "
            + $"in proportion to its strength. The data gave "
            + $"<a href=\"#samples\">{count}</a>{Html.If(caveats > 0, qualified)}.</p>\n";
    }

    private IEnumerable<Html> Warnings()
    {
        if (!Board.Converged)
            yield return Parts.Notice("bad", "The fit did not converge.", "These values are not its maximum.");

        var groups = Board.Rows.Where(row => row.Comparisons > 0).DistinctBy(row => row.Group).Count();
        if (groups > 1)
        {
            var title = $"The items fall into {Whole(groups)} groups that no comparison links.";
            yield return Parts.Notice("warn", title, "This answer is for the largest. Groups cannot be compared.");
        }

        if (report.Samples?.BreaksModel == true)
        {
            Html body = $"The leaderboard still sums them up. <a href=\"#model\">See the model check.</a>";
            yield return Parts.Notice("warn", "One strength for each item does not fully explain these results.", body);
        }
    }

    private Html Tiles()
    {
        if (report.Samples is not { } samples)
        {
            var items = Tile("Items", Whole(Board.ItemCount), "in the leaderboard");
            return $"<dl class=\"tiles\">{items}{Tile("Comparisons", Whole(Board.Comparisons), "by weight")}</dl>\n";
        }

        var run = samples.Run;
        var groups = samples.Plan.YieldLimits.Groups;
        var links = groups == 1 ? "all linked by comparisons" : $"in {Whole(groups)} unlinked groups";
        if (samples.Items.Count != Board.ItemCount)
            links = $"draws are among {Whole(samples.Items.Count)}, {links}";
        var skipped = run.Comparisons.Skipped;
        var others = skipped > 0 ? $"and {Whole(skipped)} tied or left out" : "all decided";
        var cost = run.CostPerSample is { } each ? $"at {Whole(each)} comparisons each" : "could be made";
        var (verdict, meaning) = DiagnosticCards.Verdict(samples);
        return $"""
            <dl class="tiles">
            {Tile("Items", Whole(Board.ItemCount), links)}
            {Tile("Comparisons", Whole(samples.Charts.Comparisons), others)}
            {Tile("Draws", Whole(run.SampleCount), cost)}
            {Tile("Model check", verdict, meaning)}
            </dl>

            """;
    }
}
