using System.Diagnostics;
using System.Globalization;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Asking;

/// <summary>
/// Judges that misbehave. Each gets a clear error or the same question again, and none hangs the run.
/// </summary>
public sealed class JudgeFaultTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Record => _folder["questions.jsonl"];

    [Theory]
    [InlineData("exit 0", "ended with exit code 0")]
    [InlineData("no-such-judge-anywhere", "was not found")]
    [InlineData("sleep 600 & exit 5", "ended with exit code 5")]
    [InlineData("exec sleep 600 >&-", "closed its input or its output")]
    [InlineData("yes 'Loading...'", "wrote 'Loading...', which is no answer")]
    [InlineData(@"printf '\033[2J\377\n'; sleep 600", @"wrote '\u001b[2J")]
    [InlineData("echo '[1]'; sleep 600", "which is no answer")]
    [InlineData("""echo '{"winner": "first"}'; sleep 600""", "which is no answer")]
    [InlineData("""echo '{"id": "nobody", "winner": "tie"}'; sleep 600""", "id 'nobody', which is unknown")]
    [InlineData("cat", "named no winner in 3 tries")]
    [InlineData("cat /dev/zero", "no line break")]
    [InlineData("yes ''", "empty lines")]
    [InlineData("""read -r q; yes "${q%\}},\"winner\":\"tie\"}" """, "repeated old answers")]
    public void A_broken_judge_ends_the_run_with_the_cause(string judge, string cause)
    {
        var run = Ask(judge).Expect(1);

        AssertError(run, cause);
        Assert.Empty(run.Json.Texts("samples"));
    }

    [Fact]
    public void A_judge_that_reads_nothing_times_out_though_its_questions_overfill_the_pipe()
    {
        var text = new string('x', 500_000);
        var items = _folder.Write("long.csv", $"name,text\na,{text}\nb,{text}\nc,{text}\n");

        var run = Dsampler.Run("ask", items, "--judge", "sleep 600", "--timeout", "0.1", "--parallel", "4");

        AssertError(run.Expect(1), "no answer within 0.1 s in 3 tries");
    }

    [SkippableFact]
    public void A_judge_that_dies_midway_loses_no_answer()
    {
        var run = Ask(Judges.With("dies"), "--log", _folder["log.csv"]).Expect(1);

        AssertError(run, "ended with exit code 7");
        Votes.AssertAccountsAddUp(run.Json, 10);
        Assert.Equal(1 + 10, File.ReadAllLines(_folder["log.csv"]).Length);
    }

    [SkippableTheory]
    [InlineData("unsure", "named no winner", 0)]
    [InlineData("late", "no answer within", 2)]
    public void Silence_gets_the_same_question_again_and_a_late_answer_counts_only_for_the_leaderboard(
        string habit,
        string warning,
        int leastLate
    )
    {
        var expected = Ask(Judges.With("sound")).Expect(0).Json;

        // The late answers are the opposite of those in time, so the draws would differ if they counted.
        var run = Ask(Judges.With(habit, Record), "--timeout", "2", "--log", _folder["log.csv"])
            .Expect(0)
            .Says(warning);

        var late = run.Json.GetProperty("judge").Whole("late");
        Assert.True(late >= leastLate, $"Only {late} answers were late.");
        var read = Votes.Count(expected, "read") + late;
        Assert.Equal(expected.Texts("samples"), run.Json.Texts("samples"));
        Assert.Equal(late, Votes.Count(run.Json, "unused"));
        Votes.AssertAccountsAddUp(run.Json, read);
        Assert.Equal(1 + read, File.ReadAllLines(_folder["log.csv"]).Length);
        run.Says("must not depend on the answer");

        var tries = Judges.Questions(Record).GroupBy(question => question.Text("id")!.Split('-')[0]).ToList();
        Assert.Contains(tries, question => question.Count() > 1);
        Assert.All(tries, question =>
            Assert.Single(question.DistinctBy(put => (put.Text("first"), put.Text("second"))))
        );
    }

    [SkippableFact]
    public void A_repeated_answer_counts_once()
    {
        var expected = Ask(Judges.With("sound")).Expect(0);

        var run = Ask(Judges.With("repeats")).Expect(0).Says("Only the first answer to an id counts");

        Assert.Equal(expected.Stdout, run.Stdout);
    }

    [SkippableTheory]
    [InlineData("TERM")]
    [InlineData("KILL")]
    public async Task No_process_of_a_hanging_judge_is_left_behind(string signal)
    {
        Needs.Program("setsid");
        using var run = Process.Start(
            Dsampler.StartInfo("ask", Judges.Items(_folder, 16), "--judge", Judges.With("spawns", Record))
        )!;
        await Wait.Until(() => Judges.Questions(Record).Length > 10, () => "the judge to hang");
        var processes = File.ReadAllText(Record + ".pids")
            .Trim()
            .Split(' ')
            .Select(id => int.Parse(id, CultureInfo.InvariantCulture))
            .ToList();
        Assert.Equal([true, true], processes.Select(IsRunning));

        ServerProcess.Signal(run.Id, signal);

        await run.WaitForExitAsync().WaitAsync(Wait.Patience);
        await Wait.Until(() => !processes.Any(IsRunning), () => "the judge and its orphan to end");
    }

    public void Dispose() => _folder.Dispose();

    private static void AssertError(Dsampler.Outcome run, string cause)
    {
        var last = run.Stderr.TrimEnd().Split('\n')[^1];
        Assert.StartsWith("error: The judge", last, StringComparison.Ordinal);
        Assert.Contains(cause, last, StringComparison.Ordinal);
    }

    /// <summary>A process that has ended, and waits only to be reaped, has an empty command line.</summary>
    private static bool IsRunning(int id)
    {
        try
        {
            return File.ReadAllText($"/proc/{id}/cmdline").Length > 0;
        }
        catch (IOException)
        {
            return false;
        }
    }

    private Dsampler.Outcome Ask(string judge, params string[] more) =>
        Dsampler.RunLine("ask --count 3 --seed 1 --output json --judge", [judge, Judges.Items(_folder, 16), .. more]);
}
