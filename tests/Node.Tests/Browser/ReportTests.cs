using System.Text.Json;
using System.Text.RegularExpressions;
using DistributedSampler.TestSupport;
using static Microsoft.Playwright.Assertions;

namespace DistributedSampler.Node.Tests.Browser;

[Collection(nameof(Chromium))]
public sealed class ReportTests(Chromium chromium) : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Page => _folder["report.html"];

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public async Task A_report_opens_from_a_file_offline_and_its_command_repeats_its_samples()
    {
        await using var tab = await chromium.NewTab(isOffline: true);
        var file = _folder.Write("it's $my votes.csv", Hostile.Csv());
        Dsampler.Run("report", file, "--out", Page, "--title", "</title><b>Ours</b>").Expect(0);
        await tab.Page.GotoAsync(new Uri(Page).AbsoluteUri);

        await Expect(tab.Page).ToHaveTitleAsync("</title><b>Ours</b>");
        await Hostile.AssertStayText(tab);
        Assert.Equal(Repeat(await tab["#samples pre"].InnerTextAsync()), await tab.Download("Download samples"));

        var fit = Dsampler.Run("fit", file, "--output", "json").Expect(0).Json.GetProperty("items");
        var first = fit[0].Real("probability");
        var second = fit[1].Real("probability");
        await Expect(tab["#heat-map tbody tr:first-child td:nth-of-type(2)"])
            .ToHaveTextAsync($"{100 * first / (first + second):0}");
        await Expect(tab["#plan tbody tr"]).ToHaveCountAsync(4);
        await tab.Sees("#model", "Win rates fit the model");
        await tab.AssertReadable();
        Assert.Single(tab.Requests, url => !url.StartsWith("blob:", StringComparison.Ordinal));
        tab.AssertNoErrors();
        await Hostile.AssertPolicyHolds(tab, await chromium.Node());
    }

    [SkippableFact]
    public async Task A_report_of_a_thousand_items_is_searched_on_a_dark_phone()
    {
        await using var tab = await chromium.NewTab(isPhone: true, isDark: true);
        Dsampler.RunLine("report sim:sparse,items=1000 --rows 100000 --method forest --seed 1 --out", Page).Expect(0);
        await tab.Page.GotoAsync(new Uri(Page).AbsoluteUri);
        await tab.Sees("#leaderboard", "Showing 10 of 1,000 items");
        await tab.AssertReadable();

        await tab.TabTo(tab.Field("Search items"));
        await tab.Page.Keyboard.TypeAsync("ÍTEM999, item0");
        await tab.SeesRanked(["item0", "item999"]);
        await Expect(tab["#heat-map tbody th"]).ToHaveTextAsync(["item0", "item999"]);
        tab.AssertNoErrors();
    }

    [SkippableFact]
    public async Task A_report_warns_of_data_that_break_the_model_or_give_no_sample()
    {
        await using var tab = await chromium.NewTab();
        var file = _folder.Write(
            "game.csv",
            "winner,loser,count\nrock,scissors,90\nscissors,rock,10\nscissors,paper,90\n"
                + "paper,scissors,10\npaper,rock,90\nrock,paper,10\nx,y,1\n"
        );
        Dsampler.Run("report", file, "--out", Page).Expect(0);
        await tab.Page.GotoAsync(new Uri(Page).AbsoluteUri);
        await Expect(tab.Tile("Model check")).ToHaveTextAsync("Fails");
        await tab.Sees("#model", "A cycle: paper beats rock, which beats scissors, which beats paper.");
        await tab.Sees("#samples", "No comparisons link x and y to the rest");
        await tab.AssertReadable();
        tab.AssertNoErrors();
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_report_shows_the_terms_moves_slices_and_drift_that_fit_gives(bool isPhone)
    {
        const string options =
            "--ties davidson --advantage --feature <b>size=length_a,length_b --cluster voter --by topic --drift "
            + "--scale elo --since 2024-02";
        await using var tab = await chromium.NewTab(isPhone: isPhone, isDark: isPhone);
        var votes = DatedVote.Simulate(3_000).Select(vote => vote with { Topic = $"<i>{vote.Topic}</i>" });
        var file = _folder.Write("votes.csv", DatedVote.Csv(votes));
        var fit = Dsampler.RunLine($"fit {options} --output json", file).Expect(0).Json;
        Dsampler.RunLine($"report {options} --out", Page, file).Expect(0);
        await tab.Page.GotoAsync(new Uri(Page).AbsoluteUri);

        var advantage = fit.At("terms")[0];
        await tab.Sees("#leaderboard tbody tr:first-child", $"{fit.At("items")[0].Real("elo"):0}");
        await tab.Sees("#terms", $"{advantage.Real("lower"):G3} to {advantage.Real("upper"):G3}");
        await Expect(tab["#moves thead th"]).ToHaveTextAsync(["Item", "advantage", "<b>size"]);
        await tab.Sees("#choices", "clustered by 'voter'");
        await tab.Sees("#drift tbody tr:first-child", "elm+");

        var math = fit.At("by")[2];
        await tab.Field("Value of topic").SelectOptionAsync("2");
        await Expect(tab["#slices .board table:first-child .name"])
            .ToHaveTextAsync(math.Each("items").Select(item => item.Text("item")!));
        await Expect(tab["#slices i, #terms b"]).ToHaveCountAsync(0);
        var csv = Dsampler.RunLine($"fit {options} --output csv", file).Stdout;
        Assert.Equal(csv, await tab.Download("Download leaderboard"));
        Assert.Equal(Repeat(await tab["#samples pre"].InnerTextAsync()), await tab.Download("Download samples"));
        await tab.AssertReadable();
        tab.AssertNoErrors();
    }

    [SkippableFact]
    public async Task Weighted_rows_get_a_leaderboard_and_no_samples()
    {
        await using var tab = await chromium.NewTab();
        const string csv = "winner,loser,weight\na,b,1.5\nb,a,0.5\n";
        Dsampler.RunWithInput(csv, "report", "-", "--out", Page).Expect(0).Says("and no samples");
        await tab.Page.GotoAsync(new Uri(Page).AbsoluteUri);

        await tab.Sees("#leaderboard tbody tr:first-child", "75.0%");
        await tab.Sees("#samples", "needs whole comparisons");
        tab.AssertNoErrors();
    }

    [Theory]
    [InlineData(
        "examples/votes.csv --keep-order --items item0,item2,item5 --lanes 2 --count 300 --seed -9223372036854775808"
    )]
    [InlineData("sim:complete,items=6,set=3 --items item1,item2,item4 --rows 4000")]
    public void The_printed_command_carries_every_setting(string arguments)
    {
        var report = DataOf(Dsampler.Run(["report", .. arguments.Split(' '), "--out", "-"]).Expect(0).Stdout);
        Assert.True(report.Number("samples_in_csv") > 100);
        Assert.Equal(report.Text("samples_csv"), Repeat(report.GetProperty("repeat").Text("line")!));
    }

    [Fact]
    public void A_report_of_a_pipe_repeats_from_a_file_and_holds_what_plan_says()
    {
        var csv = new Votes(seed: 1, 3, 2, 1).Csv(1000);
        var report = DataOf(Dsampler.RunWithInput(csv, "report", "-", "--keep-order", "--out", "-").Expect(0).Stdout);
        var file = _folder.Write(report.GetProperty("repeat").GetProperty("piped_files")[0].GetString()!, csv);
        Assert.Equal(report.Text("samples_csv"), Repeat(report.GetProperty("repeat").Text("line")!, _folder.Path));
        Assert.True(
            JsonElement.DeepEquals(
                Dsampler.Run("plan", file, "--output", "json").Expect(0).Json,
                report.GetProperty("plan")
            )
        );
    }

    [Theory]
    [InlineData("winner,loser\na,b\n", "in.csv", 2, "is an input and would be overwritten")]
    [InlineData("winner,loser\na,b\n", "no/report.html", 1, "folder does not exist")]
    [InlineData("winner,loser\n", "report.html", 1, "nothing to report")]
    [InlineData("winner,loser\na,b\nc\n", "report.html", 1, "line 3")]
    public void A_refused_report_says_why_and_overwrites_nothing(
        string input,
        string target,
        int exitCode,
        string cause
    )
    {
        var file = _folder.Write("in.csv", input);
        var earlier = _folder.Write("report.html", "earlier");
        Dsampler.Run("report", file, "--out", _folder[target]).Expect(exitCode).Says(cause);
        Assert.Equal((input, "earlier"), (File.ReadAllText(file), File.ReadAllText(earlier)));
    }

    private static JsonElement DataOf(string html) =>
        JsonElement.Parse(Regex.Match(html, """id="data">(.*)</script>""").Groups[1].Value);

    /// <summary>Gives the line to a shell, as a reader would.</summary>
    private static string Repeat(string line, string? folder = null)
    {
        var start = Dsampler.StartInfo("-c", line + " --output csv");
        start.FileName = "sh";
        start.WorkingDirectory = folder ?? start.WorkingDirectory;
        start.Environment["PATH"] = AppContext.BaseDirectory + Path.PathSeparator + start.Environment["PATH"];
        return Dsampler.Run(start).Expect(0).Stdout;
    }
}
