using System.Text.Json;
using System.Text.RegularExpressions;
using static Microsoft.Playwright.Assertions;

namespace DistributedSampler.Node.Tests.Browser;

[Collection(nameof(Chromium))]
public sealed class RunPageTests(Chromium chromium)
{
    [SkippableFact]
    public async Task A_run_gives_its_winner_first_and_keeps_the_engine_under_details()
    {
        await using var tab = await chromium.NewTab();
        var node = await chromium.Node();
        var run = await Upload(tab, new Votes(seed: 1, 6, 3, 1).Csv(4000), "name=tasting&count=1&seed=7");

        await tab.Sees("#state", "Completed");
        await Expect(tab[".winner strong"]).ToHaveTextAsync((await node.Samples(run)).Single().Item);
        await Expect(tab[".winner"]).ToBeInViewportAsync();
        await tab.SeesRanked(["item0", "item1", "item2"]);
        await tab.Sees("#guarantee", "Nothing is known against them");
        Assert.DoesNotMatch("(?i)epoch|lane|fiedler|bottleneck", await tab["main"].InnerTextAsync());

        await tab["#details summary"].ClickAsync();
        await tab.Sees("#engine", "Lanes");
        await tab.Sees("#budget", "4,000 read");
        await tab.Sees("#cost", "Floor");
        await Expect(tab["#frequencies tbody tr"]).ToHaveCountAsync(3);
        await Expect(tab["#graph circle.bottleneck"]).ToHaveCountAsync(1);
        await Expect(tab["#leaderboard .badge"]).ToHaveCountAsync(0);
        await tab.AssertReadable();

        var samples = await node.Http.GetStringAsync($"/v1/runs/{run}/samples?format=csv");
        var leaderboard = await node.Http.GetStringAsync($"/v1/runs/{run}/estimate?format=csv&scale=elo");
        Assert.Equal(samples, await tab.Download("Download draws"));
        Assert.Equal(leaderboard, await tab.Download("Download leaderboard"));

        await tab.Button("Delete").ClickAsync();
        await tab.Sees("h1", "Runs");
        await Expect(tab["#runs a:has-text('tasting')"]).ToHaveCountAsync(0);
        Assert.All(tab.Requests, url => Assert.Matches($"^(blob:)?{Regex.Escape(node.Url)}/", url));
        tab.AssertNoErrors();
    }

    [SkippableFact]
    public async Task A_simulation_is_started_watched_and_cancelled_by_keyboard()
    {
        await using var tab = await chromium.NewTab(isDark: true);
        await tab.Page.GotoAsync($"{(await chromium.Node()).Url}/#/runs");
        await tab.TabTo(tab.Field("Draws"));
        await tab.Page.Keyboard.TypeAsync("1000000000");
        await tab.Page.ReloadAsync();
        await Expect(tab.Field("Draws")).ToHaveValueAsync("1000000000");
        await tab.AssertReadable();
        await tab.Field("Draws").PressAsync("Enter");

        await tab.Sees("#state", "Drawing");
        await Expect(tab["#latest li"]).Not.ToHaveCountAsync(0);
        await Expect(tab.Tile("Draws")).Not.ToHaveTextAsync(await tab.Tile("Draws").InnerTextAsync());

        // The page changes under the typing, which must lose neither the text nor the focus.
        await tab.TabTo(tab.Field("Search items"));
        await tab.Page.Keyboard.TypeAsync("item1");
        await tab.Sees("#leaderboard", "11 matching items");
        await tab.Page.Keyboard.TypeAsync("9");
        await tab.SeesRanked(["item19"]);

        await tab.TabTo(tab.Button("Cancel run"));
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.Sees("#state", "Cancelled");
        await tab.Sees("#latest", "The run was stopped before the next draw could end");
        await Expect(tab.Button("Delete")).ToBeFocusedAsync();
        await tab.AssertReadable();
        tab.AssertNoErrors();
    }

    [SkippableFact]
    public async Task A_feed_has_a_run_page_too_which_keeps_a_long_seed_whole()
    {
        await using var tab = await chromium.NewTab();
        var node = await chromium.Node();
        var run = await node.StartRun(new { seed = long.MaxValue });
        await tab.Page.GotoAsync($"{node.Url}/#/runs/{run}");
        await tab.Sees("#state", "has had no vote yet");
        await tab.Sees(".facts", $"Seed {long.MaxValue}");
        await tab.Sees("#push", $"{node.Url}/v1/runs/{run}/comparisons");
        tab.AssertNoErrors();
    }

    [SkippableFact]
    public async Task A_thousand_items_can_be_searched_on_a_phone_and_the_search_survives_a_reload()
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
        await tab["#details summary"].ClickAsync();
        await tab.Sees("#graph", "of the 1,000 items");
        await tab.AssertReadable();

        await tab.Field("Items shown").SelectOptionAsync("1000");
        await Expect(tab["#leaderboard tbody tr"]).ToHaveCountAsync(1000);
        await tab.Field("Search items").FillAsync("ITEM999, item100");
        await tab.Field("Scale").SelectOptionAsync("log");
        await tab.Page.ReloadAsync();
        await tab.SeesRanked(ranked.Where(item => item is "item999" or "item100"));
        await Expect(tab.Field("Search items")).ToHaveValueAsync("ITEM999, item100");
        await Expect(tab.Field("Items shown")).ToHaveValueAsync("1000");
        await tab.Sees("#leaderboard thead", "Log-strength");
        await tab.Field("Search items").FillAsync("nobody");
        await tab.Sees("#leaderboard", "No item matches");
        tab.AssertNoErrors();
    }

    [SkippableFact]
    public async Task Long_names_lose_their_middle_and_every_chart_is_read_by_keyboard()
    {
        await using var tab = await chromium.NewTab(isPhone: true);
        const string Family = "a-very-long-family-of-models-with-instructions-";
        string[] names = [Family + "20240620", Family + "20241022", new string('x', 90) + "-v2"];
        var votes = new Votes(seed: 4, 9, 3, 1);
        var csv = Regex.Replace(votes.Csv(2000), @"item(\d)", item => names[item.Value[^1] - '0']);
        await Upload(tab, csv, "count=30&seed=1");
        await tab["#details summary"].ClickAsync();

        await Expect(tab["#leaderboard .name"].Last).ToHaveTextAsync(new Regex("^x{39}…x{37}-v2$"));
        await Expect(tab["#graph text"]).ToContainTextAsync([new Regex("…s-20240620$"), new Regex("…s-20241022$")]);
        var isCutInTheMiddle = await tab["#frequencies .name"]
            .First.EvaluateAsync<bool>(
                """
                ({ firstChild: head, lastChild: tail, parentElement: cell }) =>
                  head.scrollWidth > head.clientWidth && tail.textContent === "s-20240620"
                    && tail.getBoundingClientRect().right <= cell.getBoundingClientRect().right
                """
            );
        Assert.True(isCutInTheMiddle);

        foreach (var chart in (string[])["#standings", "#shares", "#links"])
        {
            await tab.TabTo(tab[chart]);
            await tab.Page.Keyboard.PressAsync("Home");
            await tab.Sees($"{chart} .readout", names[0]);
            await tab.Page.Keyboard.PressAsync("ArrowDown");
            await tab.Sees($"{chart} .readout", names[1]);
            await tab.Page.Keyboard.PressAsync("End");
            await tab.Sees($"{chart} .readout", names[2]);
        }

        await tab.AssertReadable();
        tab.AssertNoErrors();
    }

    [SkippableFact]
    public async Task A_barren_file_and_a_missing_run_are_explained()
    {
        await using var tab = await chromium.NewTab();
        await Upload(tab, new Votes(seed: 3, 1, 1, 1).Csv(300) + "x,y\ny,x\n", "seed=7");
        await tab.Sees("#state", "No votes link x and y to the rest");

        await tab.Page.GotoAsync($"{(await chromium.Node()).Url}/#/runs/000000000000");
        await tab.Sees("h1", "No such run");
        tab.AssertNoErrors(refusals: "404");
    }

    /// <summary>Starts a run on a file, opens its page, and gives its id.</summary>
    private async Task<string> Upload(Tab tab, string csv, string query)
    {
        var node = await chromium.Node();
        using var body = new StringContent(csv);
        using var response = await node.Http.PostAsync($"/v1/uploads?{query}", body);
        var run = JsonElement.Parse(await response.Content.ReadAsStringAsync()).Text("id")!;
        await tab.Page.GotoAsync($"{node.Url}/#/runs/{run}");
        return run;
    }
}
