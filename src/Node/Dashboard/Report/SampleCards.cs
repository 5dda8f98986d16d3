using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Node.Application.Charts;
using DistributedSampler.Node.Application.Reports;
using DistributedSampler.Node.Application.Runs;
using static DistributedSampler.Node.Dashboard.Report.Figures;

namespace DistributedSampler.Node.Dashboard.Report;

/// <summary>The samples, the command that draws them again, their shares, and what they guarantee.</summary>
internal sealed class SampleCards(ReportData report, Labels labels)
{
    private static readonly Dictionary<string, string> CaveatTitles = new()
    {
        ["cut_off"] = "Cut short",
        ["partial_items"] = "Not among all the items",
        ["selected_items"] = "Chosen by results",
        ["model_misfit"] = "The data depart from the model",
        ["side_advantage"] = "One side has an advantage",
        ["sorted_input"] = "Sorted by winner",
        ["model"] = "The data must follow the model",
        ["order"] = "The order must be that of time",
        ["pairings"] = "Pairings must not depend on results",
        ["one_run"] = "One draw from one file",
    };

    public Html Render()
    {
        if (report.Samples is not { } samples)
        {
            var reason = report.WhyNoSamples!;
            var sentence = char.ToUpperInvariant(reason[0]) + reason[1..];
            return Parts.Card("samples", "Draws", null, Parts.Notice("warn", "There are none.", sentence));
        }

        if (samples.Run.SampleCount == 0)
            return Drawn(samples);
        var shares = Shares(samples.Charts.Frequencies);
        return Html.Join(Parts.Pair(Drawn(samples), shares), Guarantee(samples.Run.Guarantee!));
    }

    private static string? LeadOf(ReportSamples samples)
    {
        var count = samples.Run.SampleCount;
        if (count == samples.First.Length)
            return count < 2 ? null : $"All {count}, in their order.";
        var kept = samples.CountInDownload < count ? $"the first {Whole(samples.CountInDownload)}" : "them all";
        return $"The first {samples.First.Length} of {Whole(count)}. The download has {kept}.";
    }

    private static Html Guarantee(GuaranteeBody guarantee)
    {
        static Html Point(CaveatBody point, string tone) =>
            $"<div><dt class=\"{tone}\">{CaveatTitles.GetValueOrDefault(point.Code, point.Code.Replace('_', ' '))}</dt>"
            + $"<dd>{point.Text}</dd></div>\n";

        var caveats = guarantee.Caveats.Select(caveat => Point(caveat, "warn toned"));
        var conditions = guarantee.Conditions.Select(condition => Point(condition, ""));
        Html points = $"<dl class=\"points\">{caveats}{conditions}</dl>";
        return Parts.Card(
            "guarantee",
            "What the draws guarantee",
            guarantee.Caveats.Length == 0 ? "Nothing is known against them. They are exact on these conditions." : null,
            points
        );
    }

    /// <summary>Wilson's interval for a share, which stays sound for a handful of samples.</summary>
    private static (double Lower, double Upper) IntervalOf(double hits, double total)
    {
        const double Square = Interval.Reach * Interval.Reach;
        var centre = hits + (Square / 2);
        var reach = Interval.Reach * Math.Sqrt((hits * (total - hits) / total) + (Square / 4));
        return ((centre - reach) / (total + Square), (centre + reach) / (total + Square));
    }

    private Html Drawn(ReportSamples samples)
    {
        var run = samples.Run;
        Html Chip(string item, int index) => $"<li><small>{index + 1}</small> {labels.Of(item, Labels.Narrow)}</li>";
        var caveats = SafeText.Counted(run.Guarantee!.Caveats.Length, "caveat");
        var hasCaveats = run.SampleCount > 0 && run.Guarantee.Caveats.Length > 0;
        Html guarantee = $"<a href=\"#guarantee\">See what they guarantee.</a>";
        return Parts.Card(
            "samples",
            "Draws",
            LeadOf(samples),
            run.SampleCount < (run.Count ?? 1) ? TooFew(samples) : null,
            hasCaveats ? Parts.Notice("warn", $"They carry {caveats}.", guarantee) : null,
            Html.If(run.SampleCount > 0, $"<ol class=\"chips\">{samples.First.Select(Chip)}</ol>"),
            samples.Repeat is null ? Parts.Note($"Drawn with seed {run.Seed}.") : Repeat(samples.Repeat, run)
        );
    }

    private Html Repeat(RepeatCommand repeat, RunBody run)
    {
        // Each word is a box, so that no line breaks after an option's dashes.
        static Html Word(string word, int index) => $"{(index > 0 ? " " : "")}<span>{word}</span>";
        var note = $"With DistributedSampler {report.Release}. {string.Join(' ', repeat.Preparations)}";
        return $"""
            <h3>{(run.SampleCount > 0 ? "To draw them again" : "The command behind this run")}</h3>
            <pre><code>{repeat.Line.Split(' ').Select(Word)}</code></pre>
            {Parts.Note(note)}
            """;
    }

    private Html TooFew(ReportSamples samples)
    {
        var run = samples.Run;
        var title = run.SampleCount == 0 ? "There are none." : $"Fewer than the {Whole(run.Count ?? 1)} asked for.";
        return Parts.Notice("warn", title, new DiagnosticCards(samples, labels).Shortfall());
    }

    private Html Shares(Frequency[] groups)
    {
        double total = groups.Sum(group => group.Samples);
        var most = groups.Max(group => Math.Max(group.Probability, IntervalOf(group.Samples, total).Upper));
        Html Row(Frequency group)
        {
            var (lower, upper) = IntervalOf(group.Samples, total);
            var ranks = Html.Text($"Ranks {Whole(group.FirstRank)}–{Whole(group.LastRank)}");
            var estimate = Along(group.Probability / most);
            return $"""
                <tr><th scope="row">{(group.Item is null ? ranks : labels.Of(group.Item, Labels.Narrow))}</th>
                <td class="track"><svg aria-hidden="true">
                <rect class="bar" y="15%" width="{Along(group.Samples / total / most)}" height="70%" rx="2"/>
                <line class="range" x1="{Along(lower / most)}" x2="{Along(upper / most)}" y1="50%" y2="50%"/>
                <line class="mark" x1="{estimate}" x2="{estimate}" y2="100%"/></svg></td>
                <td class="number">{Percent(group.Samples / total)}</td>
                <td class="number">{Percent(group.Probability)}</td></tr>

                """;
        }

        const string Grouped = "Items are grouped by rank, so that each bar has enough draws to judge.";
        Html table = $"""
            <table class="bars"><thead><tr><th scope="col" colspan="2">Item</th>
            <th scope="col" class="number">Draws</th><th scope="col" class="number">Estimate</th></tr></thead>
            <tbody>{groups.Select(Row)}</tbody></table>
            """;
        return Parts.Card(
            "frequencies",
            "Draws against the estimate",
            "Draws do not come from the estimate. The two converge as data grow.",
            table,
            Parts.Legend(("bar", "Share of draws"), ("range", "Its 95% interval"), ("mark", "Estimate")),
            groups.Any(group => group.Item is null) ? Parts.Note(Grouped) : null
        );
    }
}
