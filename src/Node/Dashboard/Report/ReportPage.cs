using System.Text;
using DistributedSampler.Node.Application.Reports;

namespace DistributedSampler.Node.Dashboard.Report;

/// <summary>Writes a report as one page with no script that loads nothing, so mail and previews show it.</summary>
internal static class ReportPage
{
    private static readonly string[] Styles =
    [
        "styles/base.css",
        "styles/layout.css",
        "styles/charts.css",
        "report/report.css",
    ];

    public static string Render(ReportData report)
    {
        var style = string.Concat(Styles.Select(Bundle.Asset));
        var policy = $"default-src 'none'; style-src {HtmlPage.Hash(style)}; img-src data:; base-uri 'none'";
        return $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}; form-action 'none'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Html.Text(report.Title)}</title>
            <link rel="icon" href="data:,">
            <style>{style}</style>
            </head>
            <body class="report">
            {Body(report)}
            </body>
            </html>

            """;
    }

    private static Html Body(ReportData report)
    {
        var fit = report.Fit;
        var labels = new Labels([.. fit.Board.Rows.Select(row => row.Item)]);
        var scale = ShownScale.Of(report.Scale);
        var standings = new StandingsTable(labels, scale);
        var terms = new TermCards(labels, scale);
        var drift = fit.Drift ?? report.Samples?.Drift;
        Html?[] cards =
        [
            new AnswerCard(report, labels).Render(),
            standings.Card(fit.Board, withSamples: report.Samples?.Run.SampleCount > 0 && fit.EstimatesSamples),
            ChoicesCard(report),
            terms.Terms(fit.Board),
            terms.Moves(fit.Board.Rows),
            fit.By is null ? null : new SlicesCard(labels, standings, terms).Render(fit.By, fit.Board),
            drift is null ? null : terms.Drift(drift),
            new MatchupCards(labels).HeatMap(fit.Board),
            report.HeadToHead is { } pairs ? new MatchupCards(labels).HeadToHead(pairs) : null,
            new SampleCards(report, labels).Render(),
            report.Samples is null ? null : Details(report.Samples, labels),
        ];
        return $"""
            <main>
            <div class="heading">
            <h1>{report.Title}</h1>
            <div class="actions">{report.Downloads.Select(Link)}</div>
            </div>
            {cards}</main>
            <footer>Made by DistributedSampler {report.Release}.</footer>
            """;
    }

    /// <summary>The file is in the link itself.</summary>
    private static Html Link(Download file)
    {
        var content = Convert.ToBase64String(Encoding.UTF8.GetBytes(file.Text));
        var address = $"data:{file.MediaType};charset=utf-8;base64,{content}";
        return $"<a download=\"{file.FileName}\" href=\"{address}\">Download {file.Subject}</a>\n";
    }

    private static Html? ChoicesCard(ReportData report)
    {
        if (report.Fit.Choices.Length == 0)
            return null;

        const string Lead = "Draws and the model check take the same decided rows, at full weight, with no term.";
        static Html Choice(string choice) => $"<li>{choice}</li>";
        Html list = $"<ul class=\"choices\">{report.Fit.Choices.Select(Choice)}</ul>";
        return Parts.Card(
            "choices",
            "How it was fitted",
            report.Samples is null ? null : Lead,
            list,
            Html.Join(report.Fit.Board.Notes.Select(Parts.Note))
        );
    }

    private static Html Details(ReportSamples samples, Labels labels)
    {
        var diagnostics = new DiagnosticCards(samples, labels);
        var checks = Parts.Pair(diagnostics.Model(), new GraphCard(samples, labels).Render());
        return $"<h2 class=\"part\">Details</h2>\n{checks}{diagnostics.Plan()}";
    }
}
