using System.Net;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;
using static Microsoft.Playwright.Assertions;

namespace DistributedSampler.Node.Tests.Browser;

/// <summary>The dashboard while nodes die, return and change their token.</summary>
[Collection(nameof(Chromium))]
public sealed class NodeLifeTests(Chromium chromium) : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public async Task A_killed_node_turns_unhealthy_and_its_own_page_reconnects()
    {
        await using var watching = await chromium.NewTab();
        await using var stranded = await chromium.NewTab();

        // Of two halves, the one with the lowest address lives on.
        var low = $"127.0.0.1:{ServerProcess.FreePort()}";
        var high = $"127.0.0.1:{ServerProcess.FreePort()}";
        NodeProcess Launch(string address) =>
            NodeProcess.Launch(_folder.Path, "--workers", "1", "--listen", address, "--join", low, "--join", high);
        using var survivor = Launch(low);
        using var victim = Launch(high);
        await Task.WhenAll(survivor.Ready(), victim.Ready());
        var run = "";
        await Wait.Until(
            async () =>
            {
                run = await survivor.StartRun(new { });
                var status = await survivor.Get($"/v1/runs/{run}");
                return status.Text("node") == high;
            },
            () => "a run on the second node"
        );
        await survivor.Push(run, new Votes(seed: 1, 2, 1).Csv(500));
        await survivor.HistoryAt(run, 500);

        var victimsRow = $"#nodes tr:has-text('{high}')";
        await watching.Page.GotoAsync($"{survivor.Url}/#/cluster");
        await stranded.Page.GotoAsync($"{victim.Url}/#/runs/{run}");
        await Expect(watching.Tile("Healthy nodes")).ToHaveTextAsync("2");
        await watching.Sees("#work", high);
        await stranded.Sees("#leaderboard", "From 500 votes");

        victim.Kill();
        await stranded.Sees("#connection", "This node does not answer");
        await Expect(stranded["#connection a"]).ToHaveAttributeAsync("href", $"{survivor.Url}/#/runs/{run}");
        await watching.Sees(victimsRow, "Down");
        await watching.Sees("nav", "1 down");
        await watching.Sees($"#failovers tr:has-text('{run}')", $"to {low}from {high}");
        await watching.AssertReadable();

        victim.Start();
        await survivor.Push(run, new Votes(seed: 2, 2, 1).Csv(100));
        Assert.Equal(2, (await survivor.HistoryAt(run, 600)).LengthOf("points"));
        await watching.Sees(victimsRow, "Healthy");
        await stranded.Sees("#leaderboard", "From 600 votes");
        await Expect(stranded[".notice.bad"]).ToHaveCountAsync(0);
        watching.AssertNoErrors();
        stranded.AssertNoErrors(refusals: "net::ERR_|503");
    }

    [SkippableFact]
    public async Task The_token_is_asked_for_sent_in_a_header_and_asked_for_again_when_it_changes()
    {
        const string First = "the-first-token-0123456789abcdef";
        const string Second = "the-second-token-0123456789abcdef";
        await using var tab = await chromium.NewTab();
        using var node = NodeProcess.Launch(
            _folder["state"],
            "--workers",
            "1",
            "--token-file",
            _folder.Write("token", First)
        );
        await node.Ready();
        async Task SignIn(string token)
        {
            await Expect(tab.Field("API token")).ToBeFocusedAsync();
            await tab.Field("API token").FillAsync(token);
            await tab.Page.Keyboard.PressAsync("Enter");
        }

        await tab.Page.GotoAsync($"{node.Url}/#/runs");
        await tab.Sees("h1", "Sign in");
        tab.AssertNoErrors();
        await SignIn(Second);
        await tab.Sees(".notice", "The API token is wrong");
        await SignIn(First);
        await tab.Sees("#runs", "No runs yet");

        await tab.Field("Draws").FillAsync("5");
        await tab.Button("Start run").ClickAsync();
        await tab.Sees("#state", "Completed");
        await tab.Page.ReloadAsync();
        Assert.Equal(6, (await tab.Download("Download draws")).Count('\n'));
        Assert.Equal(
            HttpStatusCode.Unauthorized,
            (await node.Http.GetAsync($"/v1/runs/{tab.Page.Url.Split('/')[^1]}/insight")).StatusCode
        );

        node.Kill();
        _folder.Write("token", Second);
        node.Start();
        await SignIn(Second);
        await tab.Sees("#state", "Completed");

        await tab.Button("Sign out").ClickAsync();
        await tab.Page.ReloadAsync();
        await tab.Sees("h1", "Sign in");
        Assert.DoesNotContain(tab.Requests, url => url.Contains("-token-", StringComparison.Ordinal));
        tab.AssertNoErrors(refusals: "401|net::ERR_|503");
    }
}
