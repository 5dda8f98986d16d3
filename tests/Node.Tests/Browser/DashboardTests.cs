using System.Text.RegularExpressions;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;
using static Microsoft.Playwright.Assertions;

namespace DistributedSampler.Node.Tests.Browser;

[Collection(nameof(Chromium))]
public sealed class DashboardTests(Chromium chromium) : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public async Task An_uploaded_file_gives_the_samples_and_the_leaderboard_of_the_commands()
    {
        await using var tab = await chromium.NewTab();
        var node = await chromium.Node();
        var file = _folder.Write("votes.csv", new Votes(seed: 1, 6, 3, 1).Csv(4000));
        await Upload(tab, node, file, count: "100");

        await tab.Sees("#state", "Completed");
        await Expect(tab.Tile("Samples")).ToHaveTextAsync("100");
        await tab.SeesRanked(["item0", "item1", "item2"]);
        await tab.Sees("#budget", "4,000 read");
        await tab.Sees("#cost", "Floor");
        await tab.Sees("#guarantee", "Nothing is known against them");
        await Expect(tab["#frequencies tbody tr"]).ToHaveCountAsync(3);
        await Expect(tab["#graph circle.bottleneck"]).ToHaveCountAsync(1);

        var samples = Dsampler.Run("sample", file, "--count", "100", "--seed", "7", "--output", "csv").Expect(0);
        Assert.Equal(samples.Stdout, await tab.Download("Download samples"));
        await tab.Sees("#latest li:first-child", "100" + samples.Lines[^1].Split(',')[1]);
        Assert.Equal(
            await node.Http.GetStringAsync($"/v1/runs/{RunOf(tab)}/estimate?format=csv"),
            await tab.Download("Download leaderboard")
        );
        await tab.AssertReadable();

        await tab.Button("Delete").ClickAsync();
        await tab.Sees("h1", "Runs");
        await Expect(tab["#runs a:text-is('votes.csv')"]).ToHaveCountAsync(0);
        Assert.All(tab.Requests, url => Assert.Matches($"^(blob:)?{Regex.Escape(node.Url)}/", url));
        tab.AssertNoErrors();
    }

    [SkippableFact]
    public async Task A_simulation_is_started_watched_and_cancelled_by_keyboard()
    {
        await using var tab = await chromium.NewTab(isDark: true);
        await tab.Page.GotoAsync($"{(await chromium.Node()).Url}/#/runs");
        await tab.TabTo(tab.Field("Samples"));
        await tab.Page.Keyboard.TypeAsync("1000000000\n");

        await tab.Sees("#state", "Sampling");
        await Expect(tab["#latest li"]).Not.ToHaveCountAsync(0);
        await Expect(tab.Tile("Samples")).Not.ToHaveTextAsync(await tab.Tile("Samples").InnerTextAsync());

        // The page changes under the typing, which must lose neither the text nor the focus.
        await tab.TabTo(tab.Field("Search items"));
        await tab.Page.Keyboard.TypeAsync("item1");
        await tab.Sees("#leaderboard", "11 matching items");
        await tab.Page.Keyboard.TypeAsync("9");
        await tab.SeesRanked(["item19"]);

        await tab.TabTo(tab.Button("Cancel run"));
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.Sees("#state", "Cancelled");
        await tab.Sees("#guarantee", "The run was stopped before the next draw could end");
        await Expect(tab.Button("Delete")).ToBeFocusedAsync();
        await tab.AssertReadable();
        tab.AssertNoErrors();
    }

    [SkippableFact]
    public async Task A_feed_says_why_it_waits_and_shows_samples_as_they_arrive()
    {
        await using var tab = await chromium.NewTab();
        var node = await chromium.Node();
        var votes = new Votes(seed: 2, 4, 2, 1);
        var run = await node.StartRun(new { items = votes.Items, seed = long.MaxValue });
        await tab.Page.GotoAsync($"{node.Url}/#/runs/{run}");
        await tab.Sees("#state", "No comparison has arrived yet");
        await tab.Sees(".facts", $"Seed {long.MaxValue}");
        await tab.Sees("#push", $"{node.Url}/v1/runs/{run}/comparisons");

        await node.Push(run, votes.Csv(500, 0, 1));
        await tab.Sees("#state", "until comparisons link item2 to the other items");
        await Expect(tab.Tile("Samples")).ToHaveTextAsync("0");

        await node.Push(run, votes.Csv(3000));
        await Expect(tab["#latest li"]).ToHaveCountAsync(12);
        await tab.Sees("#leaderboard", "from 3,500 comparisons");

        await node.Push(run, votes.Csv(3000, 0, 1));
        await tab.Sees("#state", "needs more comparisons of item2");
        await tab.Button("Retire 1 item").ClickAsync();
        await Expect(tab["#frequencies tbody tr"]).ToHaveCountAsync(2);

        await tab.Button("Close input").ClickAsync();
        await tab.Sees("#state", "Input used up");
        await Expect(tab.Tile("Samples")).ToHaveTextAsync($"{(await node.Samples(run)).Count:N0}");
        tab.AssertNoErrors();
    }

    [SkippableFact]
    public async Task A_thousand_items_can_be_searched_and_listed_on_a_phone()
    {
        await using var tab = await chromium.NewTab(isPhone: true);
        var node = await chromium.Node();
        var run = await node.StartRun(
            new
            {
                source = "sim:sparse,items=1000",
                method = "forest",
                count = 10,
                seed = 1,
            }
        );
        await node.Ended(run);
        var ranked = (await node.Get($"/v1/runs/{run}/estimate"))
            .Each("items")
            .Select(item => item.Text("item")!)
            .ToArray();
        await tab.Page.GotoAsync($"{node.Url}/#/runs/{run}");
        await tab.SeesRanked(ranked[..10]);
        await tab.Sees("#graph", "of the 1,000 items");
        await tab.AssertReadable();

        await tab.Field("Items shown").SelectOptionAsync("1000");
        await Expect(tab["#leaderboard tbody tr"]).ToHaveCountAsync(1000);
        await tab.Field("Search items").FillAsync("ITEM999, item100");
        await tab.SeesRanked(ranked.Where(item => item is "item999" or "item100"));
        await tab.Field("Search items").FillAsync("nobody");
        await tab.Sees("#leaderboard", "No item matches");
        tab.AssertNoErrors();
    }

    [SkippableFact]
    public async Task Hostile_names_stay_text_under_a_policy_that_the_browser_enforces()
    {
        await using var tab = await chromium.NewTab(isPhone: true, isDark: true);
        var node = await chromium.Node();
        await Upload(tab, node, _folder.Write("&lt; it's #1.csv", Hostile.Csv()));
        await tab.Sees("h1", "&lt; it's #1.csv");
        await tab.Sees("#state", "Input used up");
        await Hostile.AssertStayText(tab);
        await tab.AssertReadable();
        tab.AssertNoErrors();

        await Hostile.AssertPolicyHolds(tab, node);
        using var page = await node.Http.GetAsync("/");
        Assert.Contains(
            "frame-ancestors 'none'",
            page.Headers.GetValues("Content-Security-Policy").Single(),
            StringComparison.Ordinal
        );
    }

    [SkippableFact]
    public async Task A_bad_file_a_barren_file_and_a_missing_run_are_explained()
    {
        await using var tab = await chromium.NewTab();
        var node = await chromium.Node();
        await Upload(tab, node, _folder.Write("bad.csv", "winner,loser\na,b\nc\n"));
        await tab.Sees("#start .notice", "line 3");
        await tab.AssertReadable();

        await tab.Field("File of comparisons")
            .SetInputFilesAsync(_folder.Write("apart.csv", new Votes(seed: 3, 1, 1, 1).Csv(300) + "x,y\ny,x\n"));
        await tab.Button("Start run").ClickAsync();
        await tab.Sees("#state", "No comparisons link x and y to the rest");

        await tab.Page.GotoAsync($"{node.Url}/#/runs/000000000000");
        await tab.Sees("h1", "No such run");
        tab.AssertNoErrors(refusals: "400|404");
    }

    private static string RunOf(Tab tab) => tab.Page.Url.Split('/')[^1];

    private static async Task Upload(Tab tab, NodeProcess node, string file, string count = "")
    {
        await tab.Page.GotoAsync($"{node.Url}/#/runs");
        await tab.Field("File").CheckAsync();
        await tab.Field("File of comparisons").SetInputFilesAsync(file);
        await tab.Field("Samples").FillAsync(count);
        await tab["summary"].ClickAsync();
        await tab.Field("Seed").FillAsync("7");
        await tab.Button("Start run").ClickAsync();
    }
}
