using System.Text.RegularExpressions;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;
using static Microsoft.Playwright.Assertions;

namespace DistributedSampler.Node.Tests.Browser;

/// <summary>Rank a file, from the drop to the downloads.</summary>
[Collection(nameof(Chromium))]
public sealed class RankPageTests(Chromium chromium) : IDisposable
{
    private static readonly string Cases = Path.Combine(AppContext.BaseDirectory, "Inputs", "Cases");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public async Task Behind_a_proxy_a_dropped_file_gives_what_the_commands_give_and_survives_a_reload()
    {
        await using var tab = await chromium.NewTab();
        using var nginx = new NginxServer(NginxServer.Shipped(await chromium.Node()));
        await nginx.Start();
        var votes = DatedVote.Simulate(3000);
        var file = _folder.Write("battles.csv", DatedVote.Csv(votes));
        await tab.Page.GotoAsync($"{nginx.Url}/dsampler/");
        await tab.AssertReadable();
        await tab[".jobs a[href='#/rank']"].ClickAsync();
        await tab.Drop("battles.csv", DatedVote.Csv(votes));
        await tab.Sees("#preview tbody tr:first-child", $"{votes[0].A}{votes[0].B}{votes[0].Winner}");

        await tab["#suggestions li:has-text('advantage') button"].ClickAsync();
        await Expect(tab.Field("Home or first side has an advantage")).ToBeCheckedAsync();
        await tab.Field("Ties").SelectOptionAsync("davidson");
        await tab.Field("A leaderboard for each").SelectOptionAsync("topic");
        await tab["#features summary"].ClickAsync();
        await tab.Button("Add feature").ClickAsync();
        await tab["#errors summary"].ClickAsync();
        await tab.Field("Voter").SelectOptionAsync("voter");
        await tab.Field("How many").FillAsync("5");
        await tab["#draw-more summary"].ClickAsync();
        await tab.Field("Seed").FillAsync("7");
        await tab.Button("Draw winners").ClickAsync();
        await Expect(tab["#drawn"]).ToBeFocusedAsync();
        await tab.Field("Value of topic").SelectOptionAsync("2");
        await tab["#details summary"].ClickAsync();
        await tab.Sees("#choices", "clustered by 'voter'");

        await tab.Page.ReloadAsync();
        const string Model =
            "--ties davidson --advantage --by topic --feature length=length_a,length_b --cluster voter --scale elo";
        var fit = Dsampler.RunLine($"fit {Model} --output csv", file).Expect(0);
        var drawn = Dsampler.RunLine("sample --count 5 --seed 7 --output csv", file).Expect(0);
        string[] winners = [.. drawn.Lines.Skip(1).Select(line => line.Split(',')[1])];
        var overall = fit.Lines.Where(line => line.EndsWith(",,", StringComparison.Ordinal));
        await tab.SeesRanked(overall.Select(line => line.Split(',')[0]));
        await Expect(tab["#terms .name"]).ToHaveTextAsync(["advantage", "length", "tie"]);
        await Expect(tab["#slices .board tbody .item"]).Not.ToContainTextAsync(["fir"]);
        await Expect(tab["#drawn .winner strong"]).ToHaveTextAsync(winners[0]);
        await Expect(tab["#drawn li .name"]).ToHaveTextAsync(winners);
        await tab.Sees("#drawn", "One side has an advantage");
        await Expect(tab["#heat-map"]).ToBeVisibleAsync();
        await tab.AssertReadable();

        Assert.Equal(fit.Stdout, await tab.Download("Download CSV"));
        Assert.Equal(drawn.Stdout, await tab.Download("Download draws"));
        var report = new ReportFile(await tab.Download("Download report"));
        Assert.Contains("<title>battles.csv</title>", report.Html, StringComparison.Ordinal);
        Assert.Equal(drawn.Stdout, report.Downloads["draws.csv"]);
        Assert.Equal(fit.Stdout, report.Downloads["leaderboard.csv"]);
        Assert.All(tab.Requests, url => Assert.Matches($"^blob:|^{Regex.Escape(nginx.Url)}/dsampler/", url));
        tab.AssertNoErrors(refusals: "429");
    }

    [SkippableFact]
    public async Task A_refused_file_is_mended_from_lists_on_a_phone_and_keeps_its_choices()
    {
        await using var tab = await chromium.NewTab(isPhone: true, isDark: true);
        const string Games = "n,wir,sie,wie\n1,a,b,gut\n1,b,c,gut\n1,c,a,mau\n1,b,a,gut\n1,b,a,mau\n1,c,b,naja\n";
        await Open(tab, _folder.Write("games.csv", Games + "1,c\n"));
        await tab.Sees("#refusal", "The file cannot be read yet");
        await tab.Sees("#preview tbody tr:first-child", "abgut");

        await tab.Field("Each row holds").SelectOptionAsync("Two sides, and who won");
        await tab.Field("First side").SelectOptionAsync("sie");
        await tab.Field("Second side").SelectOptionAsync("wir");
        await tab.Field("Who won").SelectOptionAsync("wie");
        await tab.Field("“gut” means").SelectOptionAsync("The first side won");
        await tab.Field("“mau” means").SelectOptionAsync("The second side won");
        await tab.Field("“naja” means").SelectOptionAsync("A tie");
        await tab.Sees("#preview tbody tr:first-child", "b beat a");
        await tab.Field("First side").SelectOptionAsync("wir");
        await tab.Sees("#preview tbody tr:first-child", "a beat b");

        await tab.Page.ReloadAsync();
        await tab.Sees("#refusal", "Line 8");
        await Expect(tab.Field("Second side")).ToHaveValueAsync("sie");
        Assert.DoesNotMatch(@"--\w|skip.bad.rows|side.columns", await tab["main"].InnerTextAsync());
        await tab.AssertReadable();
        await tab["#refusal"].GetByText("Apply").ClickAsync();
        await tab.SeesRanked(["a", "b", "c"]);

        await tab.Button("Undo Skip rows that cannot be read").ClickAsync();
        await tab.Sees("#refusal", "Line 8");
        await tab.Field("Replace file").SetInputFilesAsync(_folder.Write("mended.csv", Games));
        await tab.Sees("h1", "mended.csv");
        await tab.Sees("#leaderboard", "From 5 votes");
        await tab.Field("Ties").SelectOptionAsync("half");
        await tab.Sees("#leaderboard", "From 6 votes");

        await tab["#rows summary"].ClickAsync();
        await tab.Field("From").FillAsync("2020");
        await tab.Field("From").PressAsync("Enter");
        await tab.Sees("#refusal", "needs dates");
        await tab.Field("From").FillAsync("");
        await tab.Field("From").PressAsync("Enter");
        await tab.Sees("#leaderboard", "From 6 votes");

        await tab["main a:text-is('Rank another file')"].ClickAsync();
        await tab.AssertReadable();
        await tab["#kept a:has-text('mended.csv')"].ClickAsync();
        await tab.Sees("#leaderboard", "From 6 votes");
        tab.AssertNoErrors(refusals: "400|429");
    }

    [SkippableFact]
    public async Task A_click_on_a_remedy_gives_the_leaderboard_of_the_plain_file()
    {
        await using var tab = await chromium.NewTab();
        var node = await chromium.Node();
        (string File, string Remedy)[] cases =
        [
            ("away_first_result.csv", "Sides: away, home"),
            ("count_point_text.xlsx", "Decimal mark: Comma"),
            ("rank_zero_unranked.csv", "Cells that mean nothing: 0"),
        ];
        foreach (var (file, remedy) in cases)
        {
            await Open(tab, Path.Combine(Cases, file));
            await tab[$".notice li:has-text('{remedy}') button"].First.ClickAsync();
            await tab.Sees("#chosen", remedy);

            using var plain = new StringContent(
                await File.ReadAllTextAsync(Path.Combine(Cases, Path.ChangeExtension(file, ".plain.csv")))
            );
            var downloaded = await tab.Download("Download CSV");
            await Expect(tab["#forecast"]).Not.ToContainTextAsync("Working");
            using var expected = await node.Http.PostAsync("/v1/files/leaderboard?format=csv&scale=elo", plain);
            Assert.Equal(Strengths(await expected.Content.ReadAsStringAsync()), Strengths(downloaded));
        }

        tab.AssertNoErrors(refusals: "400|429");
    }

    [SkippableFact]
    public async Task A_file_that_can_give_no_winner_says_so_before_any_draw()
    {
        await using var tab = await chromium.NewTab();
        await Open(tab, _folder.Write("apart.csv", new Votes(seed: 3, 1, 1, 1).Csv(300) + "x,y\ny,x\n"));
        await tab.Sees("#forecast", "No votes link x and y to the rest");
        await Expect(tab.Button("Draw a winner")).ToBeDisabledAsync();

        await tab.Button("Keep those").First.ClickAsync();
        await tab.Button("Draw a winner").ClickAsync();
        await tab.Sees("#drawn .winner", "Winneritem");
        await tab["#guarantee summary"].ClickAsync();
        await tab.Sees("#guarantee", "One draw from one file");

        await tab.Page.GotoAsync($"{(await chromium.Node()).Url}/#/rank/123?ties=half");
        await tab.Field("Choose a file").SetInputFilesAsync(_folder["apart.csv"]);
        await Expect(tab.Field("Ties")).ToHaveValueAsync("half");
        tab.AssertNoErrors(refusals: "429");
    }

    [SkippableFact]
    public async Task Hostile_names_stay_text_under_a_policy_that_the_browser_enforces()
    {
        await using var tab = await chromium.NewTab(isPhone: true);
        var node = await chromium.Node();
        await Open(tab, _folder.Write("&lt; it's #1.csv", Hostile.Csv()));
        await tab.Sees("h1", "&lt; it's #1.csv");
        await tab.SeesRanked(Hostile.Names);
        await tab.Field("How many").FillAsync("50");
        await tab.Button("Draw winners").ClickAsync();
        await tab.Sees("#drawn", Hostile.Names[1]);
        Assert.Equal(0, await tab["body b, body img"].CountAsync());
        await tab.AssertReadable();

        await tab["#drawn a"].ClickAsync();
        await tab.Sees("#state", "Completed");
        await tab["#details summary"].ClickAsync();
        await Hostile.AssertStayText(tab);
        await tab.AssertReadable();
        tab.AssertNoErrors(refusals: "429");

        await Hostile.AssertPolicyHolds(tab, node);
        using var page = await node.Http.GetAsync("/");
        var policy = page.Headers.GetValues("Content-Security-Policy").Single();
        Assert.Contains("frame-ancestors 'none'", policy, StringComparison.Ordinal);
    }

    /// <summary>Each item with its log-strength, to the digits that the order of the rows cannot change.</summary>
    private static string[] Strengths(string csv)
    {
        string[][] lines = [.. csv.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(','))];
        var column = Array.IndexOf(lines[0], "log_strength");
        return [.. lines.Skip(1).Select(cells => $"{cells[0]} {cells[column][..6]}")];
    }

    private async Task Open(Tab tab, string file)
    {
        await tab.Page.GotoAsync($"{(await chromium.Node()).Url}/#/rank");
        await tab.Field("Choose a file").SetInputFilesAsync(file);
    }
}
