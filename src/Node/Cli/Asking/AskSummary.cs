using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Guarantees;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Runs;
using DistributedSampler.Formats.Writers;
using DistributedSampler.Node.Application.Asking;
using DistributedSampler.Node.Application.Judging;
using DistributedSampler.Node.Application.Runs;
using DistributedSampler.Node.Cli.Sampling;

namespace DistributedSampler.Node.Cli.Asking;

/// <summary>What an asking run gave and cost, and what its user should know about the draws.</summary>
internal static class AskSummary
{
    private const int MostRanked = 20;

    public static void Write(AskOutcome outcome, AskRequest request, bool verbose, TextWriter output)
    {
        var run = outcome.Run;
        output.WriteLine(Draws(outcome));
        if (outcome.Leaderboard.Comparisons > 0)
            WriteLeaderboard(outcome, output);
        output.WriteLine(Questions(run, outcome.Judge, verbose));
        if (run.Answers.Lean is { } lean)
        {
            output.WriteLine(
                $"Position: the item shown first won {100 * lean.Share:F0}% of the decided answers "
                    + $"(95% from {100 * lean.Low:F0}% to {100 * lean.High:F0}%). With no lean it wins 50%."
            );
        }

        foreach (var line in Exactness(outcome))
            output.WriteLine(line);
        foreach (var note in Notes(outcome, request))
            FlagVocabulary.Tell(note);
    }

    private static void WriteLeaderboard(AskOutcome outcome, TextWriter output)
    {
        var standings = outcome.Leaderboard.Items;
        var table = new TextTable(
            "rank>",
            new("range>", 2),
            "item",
            "probability>",
            new("wins>", 1),
            new("losses>", 1),
            "drawn>"
        );
        var draws = outcome.Items.Zip(outcome.Run.Tally).ToDictionary();
        foreach (var (place, line) in standings.Index())
        {
            // Of a long list, the top is shown, and what a short draw took from below it.
            var isOneOfFewDrawn = draws[line.Item] > 0 && outcome.Run.SampleCount <= MostRanked;
            if (place >= MostRanked && !isOneOfFewDrawn)
                continue;
            table.Add(
                $"{line.Rank}",
                $"{line.BestRank}-{line.WorstRank}",
                line.Item,
                $"{line.Probability:F3}",
                $"{line.Wins:N0}",
                $"{line.Comparisons - line.Wins:N0}",
                $"{draws[line.Item]:N0}"
            );
        }

        var part = standings.Count > MostRanked ? $", the top {MostRanked} of {standings.Count:N0} items" : "";
        output.WriteLine();
        output.WriteLine($"The leaderboard so far{part}. It is an estimate, and the draws do not come from it.");
        table.Write(output, Screen.ErrorWidth);
        output.WriteLine();
    }

    private static string Draws(AskOutcome outcome)
    {
        var run = outcome.Run;
        var kind = run.Settings.Distinct ? ", no item twice" : "";
        var asked = run.Status == RunStatus.Completed ? "" : SampleSummary.ShortOf(run.Settings.SamplesWanted);
        var ending = run.Status switch
        {
            RunStatus.BudgetExhausted when run.Settings.Budget is null => ": given up.",
            RunStatus.Cancelled when outcome.Judge.Failure is not null => ": the judge failed.",
            _ => SampleSummary.Ending(run.Status),
        };
        var draws = SampleSummary.Samples(run.SampleCount, GuaranteeBody.Of(outcome.Guarantee));
        var answers = SafeText.Counted(run.Accounts.Read, "answer");
        return $"{draws} from {answers}{kind}, with seed {run.Settings.Seed}{ending}{asked}";
    }

    private static string Questions(AskRun run, JudgeRecord judge, bool verbose)
    {
        var accounts = run.Accounts;
        var ties = accounts.Skipped > 0 ? $", {accounts.Skipped:N0} of them with a tie" : "";
        var parts = verbose
            ? $" = {accounts.Sampling:N0} used + {accounts.Unused:N0} not needed or late + {accounts.Skipped:N0} tied"
            : ties;
        var cost = run.SampleCount > 1 ? $" That is {(double)accounts.Read / run.SampleCount:#,0.#} a draw." : "";
        var again = judge.PutAgain > 0 ? $" {judge.PutAgain:N0} were put again." : "";
        return $"Questions: {accounts.Read:N0} answered{parts}.{cost}{again}";
    }

    /// <summary>Spells out the conditions that the run's own settings or events bring into play.</summary>
    private static IEnumerable<string> Exactness(AskOutcome outcome)
    {
        var guarantee = GuaranteeBody.Of(outcome.Guarantee);
        foreach (var condition in guarantee.Conditions)
        {
            var applies =
                condition.Code == AskingRules.Silence.Code
                    ? outcome.Judge.PutAgain > 0
                    : condition.Code != GuaranteeRules.ModelCondition.Code;
            if (applies)
                yield return $"Note: {condition.Text}";
        }

        foreach (var caveat in SampleSummary.Caveats(guarantee))
            yield return caveat;
    }

    private static IEnumerable<Fault> Notes(AskOutcome outcome, AskRequest request)
    {
        var run = outcome.Run;
        if (outcome.Guarantee.Caveats.Any(caveat => caveat.Code == CaveatCode.SideAdvantage))
            yield return new Fault($"To ask in both orders, add {AskSetting.BothOrders}.");
        if (run.Shortfall is { } shortfall)
            yield return shortfall;
        if (request.Files.Transcript is { } transcript)
            yield return new Fault(
                $"To repeat the draws: dsampler verify {SafeText.ForTerminal(SafeText.ForShell(transcript))}"
            );
        if (run.Status == RunStatus.Completed || outcome.ReaderLeft || run.Answers.Count == 0)
            yield break;

        var how = run.Status == RunStatus.Cancelled ? "The same command" : "The same command with a larger budget";
        yield return request.Files.State is null
            ? new Fault(
                $"With {RunSetting.State.To("FOLDER")} a run keeps its answers, and can go on where it stopped."
            )
            : new Fault($"The answers are saved. {how} goes on from here.");
    }
}
