using DistributedSampler.Node.Tests.Service;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Asking;

/// <summary>The <c>runs</c> commands for an asking run on a node.</summary>
[Collection(nameof(OneNode))]
public sealed class RemoteJudgeTests(OneNode shared) : IDisposable
{
    private readonly TempFolder _folder = new();

    [SkippableFact]
    public async Task A_judge_that_dies_hands_its_questions_back_and_others_finish_a_draw_that_verifies()
    {
        var items = _folder.Write(
            "items.csv",
            "name,text\n" + string.Concat(Enumerable.Range(0, 12).Select(item => $"item{item},text {item}\n"))
        );

        // The leases outlast the test, so only handing them back lets the run go on.
        var id = Runs("start ask --count 3 --distinct --both-orders --timeout 9999", items).Expect(0).Lines[0];
        Runs($"judge {id} --parallel 4 --judge", Judges.With("dies", _folder["asked"])).Expect(1).Says("exit code 7");
        Votes.AssertAccountsAddUp(await shared.Node.Get($"/v1/runs/{id}"), 10);
        var second = Task.Run(() => Runs($"judge {id} --judge", Judges.With("sound")));
        var status = Runs($"judge {id} --parallel 4 --output json --judge", Judges.With("sound")).Expect(0).Json;
        (await second).Expect(0).Prints("completed");

        var samples = Runs($"samples {id}").Expect(0).Lines;
        var transcript = Runs($"transcript {id}").Expect(0).Stdout;
        Assert.Equal(("completed", 3), (status.Text("status"), samples.Distinct().Count()));
        Assert.Equal(samples, Dsampler.RunWithInput(transcript, "verify", "-").Expect(0).Says("both ways round").Lines);
        Assert.All(Judges.Questions(_folder["asked"]), question =>
            Assert.Equal($"text {question.Text("first")![4..]}", question.Text("first_text"))
        );
    }

    [Theory]
    [InlineData("start ask", "needs its items")]
    [InlineData("start ask a.txt --items a,b", "needs its items")]
    [InlineData("start push --distinct", "--distinct applies only to a run that asks")]
    public void A_start_that_makes_no_sense_is_refused(string command, string cause) =>
        Runs(command).Expect(2).Says(cause);

    public void Dispose() => _folder.Dispose();

    private Dsampler.Outcome Runs(string line, params string[] more) =>
        Dsampler.RunLine($"runs {line}", [.. more, "--server", shared.Node.Url]);
}
