using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Asking;

public sealed class AskCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public void A_simulation_gives_the_formats_of_sample_and_a_summary()
    {
        const string Command = "ask sim:complete,items=8 --count 20 --seed 3";
        var text = Dsampler.RunLine(Command).Expect(0);
        var csv = Dsampler.RunLine($"{Command} --output csv --parallel 8").Expect(0);
        var json = Dsampler.RunLine($"{Command} --output json").Expect(0).Json;

        Assert.Equal(20, text.Lines.Length);
        Assert.Equal(text.Lines, json.Texts("samples"));
        Assert.Equal(text.Lines.Prepend("item"), csv.Lines.Select(line => line.Split(',')[1]));
        Assert.Equal(("ask", 3, "completed"), (json.Text("method"), json.Whole("seed"), json.Text("status")));
        Assert.True(json.Whole("attempts") >= 20);
        Assert.Empty(CaveatsOf(json));
        text.Says("The leaderboard so far")
            .Says($"20 exact draws from {Votes.Count(json, "read"):N0} answers, with seed 3.")
            .Says("the item shown first won");
        text.Says($"Questions: {Votes.Count(json, "read"):N0} answered");
    }

    /// <summary>The false-alarm rate is 2 in 100,000 seeds.</summary>
    [SkippableFact]
    public void The_draws_follow_a_judge_that_has_several_questions_at_once()
    {
        var run = Ask(4, Judges.With("sound"), "--count 4000 --parallel 8").Expect(0);

        SampleChecks.AssertFollows(Draws(run), Judges.Strengths);
    }

    /// <summary>The false-alarm rate is 2 in 100,000 seeds.</summary>
    [SkippableFact]
    public void A_lean_is_reported_and_biases_the_draws_until_both_orders_cancel_it()
    {
        var leaning = Ask(4, Judges.With("leans"), "--count 3000 --parallel 8").Expect(0).Says("--both-orders");
        var both = Ask(4, Judges.With("leans"), "--count 1500 --parallel 8 --both-orders").Expect(0).Says("square");

        Assert.InRange(leaning.Json.GetProperty("lean").Real("low"), 0.7, 0.85);
        Assert.Equal(["side_advantage"], CaveatsOf(leaning.Json));
        SampleChecks.AssertRejected(Draws(leaning), Judges.Strengths);
        Assert.Empty(CaveatsOf(both.Json));
        SampleChecks.AssertFollows(Draws(both), [.. Judges.Strengths.Select(strength => strength * strength)]);
    }

    [Fact]
    public void Distinct_draws_can_rank_every_item()
    {
        var run = Dsampler.RunLine("ask sim:complete,items=5 --count 5 --distinct --seed 1").Expect(0);

        Assert.Equal(["item0", "item1", "item2", "item3", "item4"], run.Lines.Order());
    }

    [SkippableTheory]
    [InlineData("sound", "--budget 100 --parallel 8", "--budget")]
    [InlineData("ties", "--budget 100", "Every answer was a tie")]
    public void A_budget_holds_and_a_shortfall_gives_exit_code_3_with_its_cause(
        string habit,
        string options,
        string cause
    )
    {
        var run = Ask(16, Judges.With(habit, _folder["asked"]), $"--count 50 {options}").Expect(3).Says(cause);

        var asked = Judges.Questions(_folder["asked"]).Length;
        Assert.Equal("budget_exhausted", run.Json.Text("status"));
        Assert.InRange(asked, 80, 100);
        Votes.AssertAccountsAddUp(run.Json, asked);
    }

    [SkippableFact]
    public void Texts_reach_the_judge_only_as_JSON_and_as_they_stand()
    {
        var marker = _folder["ran"];
        var texts = new Dictionary<string, string>
        {
            [$"$(touch {marker})"] = $"  '; touch {marker}; '\n`touch {marker}`\r\n",
            ["\u001b[2J\"é"] = "a\u2028b\u0085c \\ \u0001 😀",
        };
        var lines = texts.Select(item => JsonSerializer.Serialize(new { name = item.Key, text = item.Value }));
        var items = _folder.Write("items.jsonl", string.Join('\n', lines));

        var run = Dsampler
            .Run("ask", items, "--count", "2", "--distinct", "--judge", Judges.With("sound", _folder["asked"]))
            .Expect(0);

        var question = Judges.Questions(_folder["asked"])[0];
        Assert.Equal(texts[question.Text("first")!], question.Text("first_text"));
        Assert.Equal(texts[question.Text("second")!], question.Text("second_text"));
        Assert.DoesNotContain('\u001b', run.Stdout + run.Stderr);
        Assert.False(File.Exists(marker));
    }

    [Fact]
    public async Task A_closed_pipe_ends_the_questions_quietly()
    {
        using var run = Process.Start(Dsampler.StartInfo("ask", "sim:complete,items=4", "--count", "1e12"))!;
        try
        {
            await run.StandardOutput.ReadLineAsync().WaitAsync(Wait.Patience);
            run.StandardOutput.Close();
            await run.WaitForExitAsync().WaitAsync(Wait.Patience);

            Assert.Equal(0, run.ExitCode);
        }
        finally
        {
            run.Kill();
        }
    }

    [Theory]
    [InlineData("ask -", 2, "no terminal on which to ask you. Name a program that answers with --judge")]
    [InlineData("ask - --judge cat --count 3 --distinct", 2, "3 different items cannot be drawn from 2")]
    [InlineData("ask - --judge cat --timeout 0", 2, "--timeout is '0'")]
    [InlineData("ask - --judge cat --log same --transcript ./same", 2, "a file each")]
    [InlineData("ask - --judge cat --log no/such/folder.csv", 1, "its folder does not exist")]
    [InlineData("ask sim:complete,items=5,set=3", 2, "two items at a time")]
    [InlineData("ask missing.txt --judge cat", 1, "no such file")]
    public void What_cannot_work_is_refused_before_any_question(string command, int exitCode, string cause) =>
        Assert.Empty(Dsampler.RunWithInput("a\nb\n", command.Split(' ')).Expect(exitCode).Says(cause).Stdout);

    public void Dispose() => _folder.Dispose();

    private static IEnumerable<string?> CaveatsOf(JsonElement run) =>
        run.GetProperty("guarantee").Each("caveats").Select(caveat => caveat.Text("code"));

    private static int[] Draws(Dsampler.Outcome run) =>
        [.. run.Json.Texts("samples").Select(item => int.Parse(item["item".Length..], CultureInfo.InvariantCulture))];

    private Dsampler.Outcome Ask(int items, string judge, string options) =>
        Dsampler.RunLine($"ask {options} --seed 1 --output json --judge", judge, Judges.Items(_folder, items));
}
