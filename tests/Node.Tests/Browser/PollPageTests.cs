using DistributedSampler.Node.Application.Asking;
using DistributedSampler.Node.Tests.Polls;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace DistributedSampler.Node.Tests.Browser;

[Collection(nameof(Chromium))]
public sealed class PollPageTests(Chromium chromium)
{
    private const int Pairs = 3;
    private const string Dropped = "ERR_INTERNET_DISCONNECTED|ERR_FAILED";

    /// <summary>Nine votes cannot link these twelve items, so the poll is sure to need more answers.</summary>
    private static readonly string[] Items = [.. Hostile.Names, .. HttpJudge.Items(7)];

    [SkippableFact]
    public async Task A_poll_goes_from_its_form_through_several_voters_to_a_verified_draw_behind_a_proxy()
    {
        await using var owner = await chromium.NewTab();
        var node = await chromium.Node();
        using var nginx = new NginxServer(NginxServer.Shipped(node));
        await nginx.Start();
        var link = await StartPoll(owner, $"{nginx.Url}/dsampler/");
        var hash = await owner["#seed-hash"].InnerTextAsync();

        await using var steady = await chromium.NewTab(isPhone: true);
        await using var reloading = await chromium.NewTab(isPhone: true, isDark: true);
        await using var cutOff = await chromium.NewTab(isPhone: true);
        Tab[] voters = [steady, reloading, cutOff];
        await Task.WhenAll(voters.Select(voter => voter.Page.GotoAsync(link)));
        await Task.WhenAll(VoteSteadily(steady), VoteWithLostReplies(reloading), VoteOffline(cutOff));
        await Task.WhenAll(voters.Select(voter => voter.Sees("#waiting", $"All your {Pairs} answers are counted")));
        await Expect(owner.Tile("Finished")).ToHaveTextAsync("3");
        await Expect(owner.Tile("Answers")).ToHaveTextAsync($"{3 * Pairs}");
        await Expect(owner["#standings tbody tr"]).ToHaveCountAsync(Items.Length);
        await Expect(steady["#standings"]).ToHaveCountAsync(0);
        await owner.AssertReadable();
        await reloading.AssertReadable();

        await owner.Button("Close and draw").ClickAsync();
        await owner.Sees("main", "More answers needed");
        await Expect(owner["#seed"]).ToHaveCountAsync(0);
        await Task.WhenAll(voters.Select(voter => voter.Sees("main", "needs more answers")));
        await Task.WhenAll(voters.Select(AnswerUntilTheEnd));

        using var folder = new TempFolder();
        var transcript = Verifier.Verify(folder.Write("poll.json", await steady.Download("Download transcript")));
        foreach (var tab in voters.Append(owner))
        {
            await Expect(tab["#winners .name"]).ToHaveTextAsync(transcript.Samples);
            await Expect(tab["#seed-hash"]).ToHaveTextAsync(hash);
            await Expect(tab["#standings tbody tr"]).ToHaveCountAsync(Items.Length);
            await Expect(tab["body b, img[src=x]"]).ToHaveCountAsync(0);
            Assert.All(tab.Requests, url => Assert.Matches($"^(blob:|data:|{nginx.Url}/dsampler/)", url));
            tab.AssertNoErrors(Dropped);
        }

        await owner.AssertReadable();
        await reloading.AssertReadable();
    }

    [SkippableFact]
    public async Task A_voter_sees_pictures_and_is_told_of_an_answer_that_came_too_late_and_of_a_bad_link()
    {
        await using var tab = await chromium.NewTab(isPhone: true);
        var node = await chromium.Node();
        var items = HttpJudge.Items(2).Select(name => new { name, picture = PollApiTests.PngUrl });
        var poll = await HttpVoter.OfNewPoll(node, new { items });
        await tab.Page.GotoAsync($"{node.Url}/vote#{poll.Token}");
        await Expect(tab[".choice img"]).ToHaveCountAsync(2);

        await tab.Page.RouteAsync("**/answers", route => route.AbortAsync());
        await tab.Button("Can't decide").ClickAsync();
        await tab.Sees("#waiting", "Sending your answers");
        await node.Send(HttpMethod.Post, $"/v1/runs/{poll.Poll}/cancel");
        await tab.Page.UnrouteAllAsync();

        await tab.Sees("main", "Voting closed before 1 answer arrived");
        await tab.Sees("#winners", "The poll was cancelled");
        await tab.Page.GotoAsync($"{node.Url}/vote#{poll.Token[..^1]}");
        await tab.Sees("main", "Ask for the link again");
        tab.AssertNoErrors($"{Dropped}|409|401");
    }

    /// <summary>Returns the voters' link.</summary>
    private static async Task<string> StartPoll(Tab owner, string root)
    {
        await owner.Page.GotoAsync($"{root}#/polls");
        await owner.Field("Question").FillAsync("<b>Which?</b>");
        await owner.Field("Items").FillAsync(string.Join('\n', Items[..^1]));
        await owner.Field("Pairs a voter").FillAsync($"{Pairs}");
        await owner["#poll-pictures summary"].ClickAsync();
        var dot = new FilePayload
        {
            Name = $"{Items[^1]}.png",
            MimeType = "image/png",
            Buffer = Convert.FromBase64String(PollApiTests.Png),
        };
        await owner.Field("Add several").SetInputFilesAsync(dot);
        await Expect(owner[".picture-list img"]).ToHaveCountAsync(1);

        await owner.Page.ReloadAsync();
        await Expect(owner[".picture-list li"]).ToHaveCountAsync(Items.Length);
        await Expect(owner[".picture-list img"]).ToHaveCountAsync(1);
        await owner.AssertReadable();
        await owner.Button("Start the poll").ClickAsync();

        await owner.Sees("#share", "Others cannot reach this link");
        await Expect(owner["#share img.qr"]).ToBeVisibleAsync();
        var link = await owner["#share pre"].InnerTextAsync();
        Assert.StartsWith($"{root}vote#", link, StringComparison.Ordinal);
        return link;
    }

    private static async Task Tap(Tab voter, int pair)
    {
        await voter.Sees(".progress", $"Pair {pair} of {Pairs}");
        await voter[".choice"].First.ClickAsync();
    }

    private static async Task VoteSteadily(Tab voter)
    {
        await voter.Sees("h1", "<b>Which?</b>");
        await voter.AssertReadable();
        await voter[".choice"].Last.DblClickAsync();
        await voter.Sees(".progress", "Pair 2");
        await voter.Button("Can't decide").PressAsync("Enter");
        await Tap(voter, 3);
    }

    /// <summary>The node stores the first answer, and the page never hears so before it is reloaded.</summary>
    private static async Task VoteWithLostReplies(Tab voter)
    {
        await voter.Page.RouteAsync("**/answers", async route =>
        {
            await route.FetchAsync();
            await route.AbortAsync();
        });
        await Tap(voter, 1);
        await voter.Sees("main", "No connection");
        await voter.Page.UnrouteAllAsync(new() { Behavior = UnrouteBehavior.Wait });
        await voter.Page.ReloadAsync();
        await Tap(voter, 2);
        await Tap(voter, 3);
    }

    private static async Task VoteOffline(Tab voter)
    {
        await Tap(voter, 1);
        await voter.Page.Context.SetOfflineAsync(true);
        await Tap(voter, 2);
        await Tap(voter, 3);
        await voter.Sees("#waiting", "Sending your answers");
        await voter.Page.Context.SetOfflineAsync(false);
    }

    /// <summary>The script taps as soon as a pair shows, where the driver would take a round trip for each.</summary>
    private static async Task AnswerUntilTheEnd(Tab voter)
    {
        const string TapOrFinish = """
            () => {
              document.querySelector(".choice")?.click();
              dispatchEvent(new Event("online"));
              return document.querySelector("#winners") !== null;
            }
            """;
        await Wait.Until(() => voter.Page.EvaluateAsync<bool>(TapOrFinish), () => "the winners to show");
    }
}
