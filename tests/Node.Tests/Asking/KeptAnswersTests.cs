using System.Diagnostics;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Asking;

/// <summary>Answers cost money: the log and the store lose none, and none is asked for twice.</summary>
public sealed class KeptAnswersTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Log => _folder["log.csv"];

    [SkippableTheory]
    [InlineData("log.csv")]
    [InlineData("log.jsonl")]
    public void Fit_finds_the_judges_lean_in_the_log_though_items_are_named_like_verdicts(string name)
    {
        var items = _folder.Write("items.txt", "first\nsecond\ntie\n\"a, b\"\n");
        var run = Dsampler.RunLine(
            "ask --count 300 --seed 1 --output json --judge",
            Judges.With("leans"),
            items,
            "--log",
            _folder[name]
        );

        var fit = Dsampler.Run("fit", _folder[name], "--advantage", "--output", "json").Expect(0).Json;

        var advantage = Assert.Single(fit.Each("terms"));
        Assert.Equal(Math.Log(5), advantage.Real("estimate"), 4 * advantage.Real("se"));
        Assert.Equal(File.ReadLines(items).Order(), fit.Each("items").Select(item => item.Text("item")!).Order());
        Assert.Equal(Votes.Count(run.Expect(0).Json, "read"), fit.Each("items").Sum(item => item.Real("wins")));
    }

    [Fact]
    public void A_log_is_added_to_and_no_other_file_is_overwritten()
    {
        Dsampler.Outcome Simulate(string option, string file) =>
            Dsampler.RunLine($"ask sim:complete,items=5 --seed 1 {option}", file);
        Simulate("--log", Log).Expect(0);
        var once = File.ReadAllLines(Log);
        File.WriteAllText(Log, string.Join('\n', once));
        var other = _folder.Write("votes.csv", "winner,loser\na,b\n");

        Simulate("--log", Log).Expect(0);
        Simulate("--log", other).Expect(1).Says("is not a log of answers");
        Simulate("--transcript", other).Expect(1).Says("exists, and is left as it is");

        Assert.Equal([.. once, .. once[1..]], File.ReadAllLines(Log));
        Assert.Equal("winner,loser\na,b\n", File.ReadAllText(other));
    }

    /// <summary>Either way the run is stopped while the judge has its eleventh question.</summary>
    [SkippableTheory]
    [InlineData("slow", "TERM", 0)]
    [InlineData("stalls", "KILL", 1)]
    public async Task A_stopped_run_resumes_with_the_same_draws_and_asks_no_answered_question_again(
        string habit,
        string signal,
        int unanswered
    )
    {
        var record = _folder["asked"];
        string[] command = ["ask", Judges.Items(_folder, 16), "--count", "3", "--output", "json"];
        string[] kept = ["--state", _folder["state"], "--log", Log, "--transcript", _folder["draw.json"]];
        using (
            var first = Process.Start(
                Dsampler.StartInfo([.. command, .. kept, "--seed", "5", "--judge", Judges.With(habit, record)])
            )!
        )
        {
            await Wait.Until(() => Judges.Questions(record).Length > 10, () => "the eleventh question");
            ServerProcess.Signal(first.Id, signal);
            await first.WaitForExitAsync().WaitAsync(Wait.Patience);
        }

        var resumed = Dsampler
            .Run([.. command, .. kept, "--judge", Judges.With("sound", record)])
            .Expect(0)
            .Says("Resuming");

        var undisturbed = Dsampler.Run([.. command, "--seed", "5", "--judge", Judges.With("sound")]).Expect(0).Json;
        var answers = Votes.Count(undisturbed, "read");
        Assert.Equal(undisturbed.Texts("samples"), resumed.Json.Texts("samples"));
        Assert.Equal(answers + unanswered, Judges.Questions(record).Length);
        Assert.Equal(1 + answers, File.ReadAllLines(Log).Length);
        Assert.Equal(undisturbed.Texts("samples"), Dsampler.Run("verify", _folder["draw.json"]).Expect(0).Lines);
    }

    [SkippableFact]
    public async Task A_second_run_cannot_write_to_a_log_in_use_but_fit_can_read_it()
    {
        using var first = Process.Start(
            Dsampler.StartInfo(
                "ask",
                Judges.Items(_folder, 16),
                "--log",
                Log,
                "--judge",
                Judges.With("stalls", _folder["asked"])
            )
        )!;
        try
        {
            await Wait.Until(() => Judges.Questions(_folder["asked"]).Length > 10, () => "the judge to hang");

            Dsampler.Run("ask", "sim:complete,items=4", "--log", Log).Expect(1).Says("another run is writing");
            Dsampler.Run("fit", Log).Expect(0).Says("10 rows");
        }
        finally
        {
            first.Kill(entireProcessTree: true);
        }
    }

    [Fact]
    public void A_larger_budget_goes_on_from_the_saved_answers_and_other_items_are_refused()
    {
        Dsampler.Outcome Simulate(string options, params string[] more) =>
            Dsampler.RunLine($"ask {options} --count 4 --seed 2 --output json", more);
        string[] state = ["--state", _folder["state"]];
        Simulate("sim:complete,items=16 --budget 40", state).Expect(3).Says("The answers are saved");

        var resumed = Simulate("sim:complete,items=16 --budget 4000", [.. state, "--log", Log])
            .Expect(0)
            .Says("Resuming with 40 answers");

        Assert.Equal(Simulate("sim:complete,items=16").Json.Texts("samples"), resumed.Json.Texts("samples"));
        Assert.Equal(1 + Votes.Count(resumed.Json, "read"), File.ReadAllLines(Log).Length);
        Simulate("sim:complete,items=17", state).Expect(1).Says("have changed");
    }

    public void Dispose() => _folder.Dispose();
}
