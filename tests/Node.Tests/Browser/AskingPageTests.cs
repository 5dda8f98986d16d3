using DistributedSampler.Node.Tests.Servers;
using static Microsoft.Playwright.Assertions;

namespace DistributedSampler.Node.Tests.Browser;

[Collection(nameof(Chromium))]
public sealed class AskingPageTests(Chromium chromium)
{
    [SkippableFact]
    public async Task An_asking_run_is_followed_from_its_first_question_to_its_draws()
    {
        await using var tab = await chromium.NewTab();
        var node = await chromium.Node();
        var run = await node.StartRun(
            new
            {
                source = "ask",
                items = HttpJudge.Items(16),
                count = 14,
                distinct = true,
                seed = 3,
            }
        );
        await tab.Page.GotoAsync($"{node.Url}/#/runs/{run}");

        await tab.Sees("#state", "No judge has taken a question yet");
        await tab.Sees("#judge", run);
        await Expect(tab.Button("Close input")).ToHaveCountAsync(0);
        await tab.AssertReadable();

        var questions = await node.Borrow(run, 3);
        await tab.Sees("#state", "The judges have 3 questions");
        await node.Answer(run, questions.Select(HttpJudge.AnswerTo));
        var answered = 3 + await node.JudgeToTheEnd(run);

        await tab.Sees("#state", "Completed");
        await tab.Sees("#answers", $"{answered} answers");
        await tab.Sees("#guarantee", "Silence must not depend on the answer");
        var drawn = (await node.Samples(run)).Select((sample, index) => $"{index + 1}{sample.Item}");
        await Expect(tab["#latest li"]).ToHaveTextAsync(drawn);
        await Expect(tab["#leaderboard"]).ToBeVisibleAsync();
        await tab["#details summary"].ClickAsync();
        await Expect(tab["#graph"]).ToBeVisibleAsync();
        await Expect(tab["#judge, #frequencies, .bottleneck"]).ToHaveCountAsync(0);
        await tab.AssertReadable();
        tab.AssertNoErrors();
    }
}
