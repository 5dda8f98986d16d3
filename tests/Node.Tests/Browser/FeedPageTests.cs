using System.Text.Json;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;
using Microsoft.Data.Sqlite;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace DistributedSampler.Node.Tests.Browser;

[Collection(nameof(Chromium))]
public sealed class FeedPageTests(Chromium chromium) : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public async Task A_feed_is_started_followed_through_a_stall_and_closed()
    {
        await using var tab = await chromium.NewTab();
        var node = await chromium.Node();
        var votes = new Votes(seed: 2, 4, 2, 1);
        await tab.Page.GotoAsync($"{node.Url}/#/feeds");
        await tab.Field("Items").FillAsync("item0\nitem0");
        await tab.Button("Start the feed").ClickAsync();
        await tab.Sees("#new-feed .notice", "'item0' twice");
        await tab.AssertReadable();
        var run = await Start(tab, votes.Items);
        await Expect(tab["#state.waiting"]).ToContainTextAsync("has had no vote yet");

        await node.Push(run, votes.Csv(500, 0, 1));
        await Expect(tab["#state.stalled"]).ToContainTextAsync("no vote links 'item2' to the other items");
        await tab.Sees("#items li:first-child", "item2needs votes");
        await tab.Sees("#history .lead", "item0 leads.");
        await tab.AssertReadable();

        // Only a pause of the test itself could make it wait by now.
        await node.Push(run, votes.Csv(3000));
        await Expect(tab["#state:is(.flowing, .waiting)"]).ToBeVisibleAsync();
        await Expect(tab["#latest li"]).ToHaveCountAsync(12);
        await Expect(tab[".tiles progress"]).ToBeVisibleAsync();
        await Expect(tab[".moment"]).ToHaveCountAsync(2);
        await tab.TabTo(tab["#history-chart"]);
        await tab.Page.Keyboard.PressAsync("Home");
        await tab.Sees("#history .readout", "after 500 votes");
        await tab.Page.Keyboard.PressAsync("ArrowRight");
        var leader = (await node.Get($"/v1/runs/{run}/estimate")).At("items")[0];
        await tab.Sees(
            "#history .readout",
            $"after 3,500 votes: \u2068item0\u2069 {100 * leader.Real("probability"):F1}%"
        );

        await node.Push(run, votes.Csv(3000, 0, 1));
        await Expect(tab["#state.stalled"]).ToContainTextAsync("without more votes on 'item2'");
        await tab.Button("Retire 1 item").ClickAsync();
        await Expect(tab["#state:is(.flowing, .waiting)"]).ToBeVisibleAsync();
        await Expect(tab["#items li"]).ToHaveCountAsync(2);

        await tab.Button("Close input").ClickAsync();
        await Expect(tab["#state.ended"]).ToContainTextAsync("was closed");
        await Expect(tab.Tile("Draws")).ToHaveTextAsync($"{(await node.Samples(run)).Count:N0}");
        await tab.Page.GotoAsync($"{node.Url}/#/feeds");
        await tab[$"#feeds a[href$='feeds/{run}']"].ClickAsync();
        await Expect(tab[".moment"]).ToHaveCountAsync(3);
        await tab.AssertReadable();
        tab.AssertNoErrors(refusals: "400");
    }

    [SkippableFact]
    public async Task The_copied_command_works_for_any_names_with_a_token_behind_a_proxy_and_a_pause_shows()
    {
        const string Token = "it's-a-$token`-0123456789!";
        string[] items =
        [
            .. Hostile.Names[1..],
            "a\\b  \u00a0c\t!x `id` 😀\u202e",
            "tie",
            "model_a",
            "1",
            "NA",
            "a > b",
        ];
        await using var tab = await chromium.NewTab(isPhone: true, isDark: true);
        using var node = NodeProcess.Launch(
            _folder.Path,
            "--workers",
            "1",
            "--token-file",
            _folder.Write("token", Token)
        );
        node.Http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
        using var nginx = new NginxServer(NginxServer.Shipped(node));
        await Task.WhenAll(node.Ready(), nginx.Start());
        await tab.Page.Context.GrantPermissionsAsync(["clipboard-read", "clipboard-write"]);
        await tab.Page.GotoAsync($"{nginx.Url}/dsampler/#/feeds");
        await tab.Field("API token").FillAsync(Token);
        await tab.Button("Sign in").ClickAsync();
        var run = await Start(tab, items);

        foreach (var (winner, loser) in items.Zip([.. items[1..], items[0]]))
        {
            await tab.Field("Winner").SelectOptionAsync(new SelectOptionValue { Value = winner });
            await tab.Field("Loser").SelectOptionAsync(new SelectOptionValue { Value = loser });
            var command = await Copy(tab);
            Assert.Contains($"{nginx.Url}/dsampler/v1/", command, StringComparison.Ordinal);
            Assert.True(
                Paste(command).TryGetProperty("accepted", out var accepted) && accepted.GetInt32() == 1,
                command
            );
        }

        var standings = (await node.Get($"/v1/runs/{run}/estimate")).Each("items");
        var records = standings.Select(item => (item.Text("item"), item.Number("wins"), item.Number("comparisons")));
        Assert.Equal(items.Select(item => ((string?)item, 1L, 2L)).Order(), records.Order());
        await tab.Sees("#history .lead", "the lead is shared.");
        await Expect(tab["main b, main img"]).ToHaveCountAsync(0);

        using (var store = new SqliteConnection($"Data Source={_folder[Database.FileName]};Pooling=false"))
        {
            store.Open();
            using var locked = store.BeginTransaction(deferred: false);
            var refused = node.TryPush(run, "winner,loser\ntie,NA\n");
            await Expect(tab["#state.paused"]).ToContainTextAsync("loses no vote that it acknowledged");
            await tab.AssertReadable();
            (await refused).Dispose();
        }

        await Expect(tab["#state:is(.flowing, .waiting)"]).ToBeVisibleAsync();
        tab.AssertNoErrors(refusals: "503");
    }

    private static async Task<string> Copy(Tab tab)
    {
        var shown = await tab["#push pre"].InnerTextAsync();
        await tab["#push button"].ClickAsync();
        await Wait.Until(
            async () => await tab.Page.EvaluateAsync<string>("navigator.clipboard.readText()") == shown,
            () => $"the clipboard to hold {shown}"
        );
        return shown;
    }

    private static JsonElement Paste(string command)
    {
        Needs.Program("curl");
        var shell = Tool.StartInfo("sh", "-c", command);
        shell.Environment["no_proxy"] = "*";
        return Dsampler.Run(shell).Expect(0).Json;
    }

    private static async Task<string> Start(Tab tab, string[] items)
    {
        await tab.Field("Items").FillAsync(string.Join('\n', items));
        await tab.Button("Start the feed").ClickAsync();
        await Expect(tab["#items li"]).ToHaveCountAsync(items.Length);
        return tab.Page.Url.Split('/')[^1];
    }
}
