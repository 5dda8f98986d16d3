using System.Text;
using System.Text.RegularExpressions;
using DistributedSampler.TestSupport;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace DistributedSampler.Node.Tests.Browser;

[Collection(nameof(Chromium))]
public sealed class ReportTests(Chromium chromium) : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Page => _folder["report.html"];

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public async Task A_report_is_whole_offline_without_scripts_and_its_command_repeats_its_samples()
    {
        await using var tab = await chromium.NewTab(isOffline: true, runsScripts: false);
        var file = _folder.Write("it's $my votes.csv", Hostile.Csv());
        Dsampler.Run("report", file, "--out", Page, "--title", "</title><b>Ours</b>").Expect(0);
        await Open(tab);

        await Expect(tab.Page).ToHaveTitleAsync("</title><b>Ours</b>");
        await tab.Sees("#answer h2", $"{Hostile.Names[0]} is clearly the strongest.");
        await tab.SeesRanked([.. Hostile.Names[..^1], $"{new string('W', 27)}…{new string('W', 28)}"]);
        await tab.Sees("#graph svg", Hostile.Names[0]);
        await Expect(tab["#frequencies rect"]).ToHaveCountAsync(Hostile.Names.Length);
        await Expect(tab["script, body b, body img"]).ToHaveCountAsync(0);
        await tab.Sees("#guarantee", "They are exact on these conditions");
        await tab.Sees("#model", "Win rates fit the model");
        await Expect(tab["#plan tbody tr"]).ToHaveCountAsync(4);

        var fit = Dsampler.Run("fit", file, "--output", "json").Expect(0).Json.GetProperty("items");
        var first = fit[0].Real("probability");
        var second = fit[1].Real("probability");
        await Expect(tab["#heat-map tbody tr:first-child td:nth-of-type(2)"])
            .ToHaveTextAsync($"{100 * first / (first + second):0}");

        var samples = await Download(tab, "draws");
        Assert.Contains("'" + Hostile.Formula, samples, StringComparison.Ordinal);
        Assert.Equal(ReportFile.Repeat(await tab["#samples pre"].InnerTextAsync(), _folder.Path), samples);
        Assert.Single(tab.Requests, url => !url.StartsWith("data:", StringComparison.Ordinal));
        tab.AssertNoErrors();
    }

    [SkippableFact]
    public async Task A_long_leaderboard_unfolds_from_the_keyboard_on_a_dark_phone_and_is_printed_whole()
    {
        await using var tab = await chromium.NewTab(isPhone: true, isDark: true);
        Dsampler.RunLine("report sim:sparse,items=120 --rows 20000 --method forest --seed 1 --out", Page).Expect(0);
        await Open(tab);
        var last = tab["#leaderboard details tbody tr:last-child"];
        await Expect(last).ToBeHiddenAsync();
        await tab.AssertReadable();

        await tab.Page.EmulateMediaAsync(new() { Media = Media.Print });
        await tab.Page.SetViewportSizeAsync(688, 1000);
        Assert.True((await tab["#leaderboard details"].BoundingBoxAsync())!.Height > 1000);
        await tab.AssertReadable();
        var pdf = Encoding.Latin1.GetString(await tab.Page.PdfAsync(new() { Format = "A4" }));
        Assert.InRange(Regex.Count(pdf, @"/Type /Page\b"), 5, 9);

        await tab.Page.EmulateMediaAsync(new() { Media = Media.Screen });
        await tab.TabTo(tab["#leaderboard summary"]);
        await tab.Page.Keyboard.PressAsync("Enter");
        await Expect(last).ToBeVisibleAsync();
        tab.AssertNoErrors();
    }

    [SkippableFact]
    public async Task A_report_warns_of_data_that_break_the_model_or_give_no_sample()
    {
        await using var tab = await chromium.NewTab(isPhone: true);
        var file = _folder.Write(
            "game.csv",
            "winner,loser,count\nrock,scissors,90\nscissors,rock,10\nscissors,paper,90\n"
                + $"paper,scissors,10\npaper,rock,90\nrock,paper,10\nx,{new string('W', 300)},1\n"
        );
        Dsampler.Run("report", file, "--out", Page).Expect(0);
        await Open(tab);
        await Expect(tab.Tile("Model check")).ToHaveTextAsync("Fails");
        await tab.Sees("#model", "A cycle: paper beats rock, which beats scissors, which beats paper.");
        await tab.Sees("#samples", "W and x to the rest");
        await tab.AssertReadable();
        tab.AssertNoErrors();
    }

    [SkippableFact]
    public async Task A_report_shows_the_terms_moves_slices_and_drift_that_fit_gives()
    {
        const string options =
            "--ties davidson --advantage --feature <b>size=length_a,length_b --cluster voter --by topic --drift "
            + "--scale elo --since 2024-02";
        await using var tab = await chromium.NewTab();
        var votes = DatedVote.Simulate(3_000).Select(vote => vote with { Topic = $"<i>{vote.Topic}</i>" });
        var file = _folder.Write("votes.csv", DatedVote.Csv(votes));
        var fit = Dsampler.RunLine($"fit {options} --output json", file).Expect(0).Json;
        Dsampler.RunLine($"report {options} --head-to-head --out", Page, file).Expect(0);
        await Open(tab);

        var advantage = fit.At("terms")[0];
        await tab.Sees("#leaderboard tbody tr:first-child", $"{fit.At("items")[0].Real("elo"):0}");
        await tab.Sees("#terms", $"{advantage.Real("lower"):F3} to {advantage.Real("upper"):F3}");
        await Expect(tab["#moves thead th"]).ToHaveTextAsync(["Item", "advantage", "<b>size"]);
        await tab.Sees("#choices", "clustered by 'voter'");
        await tab.Sees("#drift tbody tr:first-child", "elm+");

        var math = tab["#slices > details"].Nth(2);
        await math.Locator("summary").ClickAsync();
        await Expect(math.Locator("table:first-child .name"))
            .ToHaveTextAsync(fit.At("by")[2].Each("items").Select(item => item.Text("item")!));
        await Expect(tab["#slices i, #terms b"]).ToHaveCountAsync(0);
        Assert.Equal(Dsampler.RunLine($"fit {options} --output csv", file).Stdout, await Download(tab, "leaderboard"));
        var command = await tab["#samples pre"].InnerTextAsync();
        Assert.Equal(ReportFile.Repeat(command, _folder.Path), await Download(tab, "draws"));
        await tab.AssertReadable();

        await tab.Page.SetViewportSizeAsync(360, 800);
        await tab.Page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        await tab.AssertReadable();
        tab.AssertNoErrors();
    }

    private static async Task<string> Download(Tab tab, string subject)
    {
        var link = tab.Page.GetByRole(AriaRole.Link, new() { Name = $"Download {subject}" });
        var download = await tab.Page.RunAndWaitForDownloadAsync(() => link.ClickAsync());
        return await File.ReadAllTextAsync(await download.PathAsync());
    }

    private Task<IResponse?> Open(Tab tab) => tab.Page.GotoAsync(new Uri(Page).AbsoluteUri);
}
