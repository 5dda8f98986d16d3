using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Methods.Asking;

/// <summary>Why an asking run ended short.</summary>
internal enum AskStop
{
    Budget,

    /// <summary>There is no budget, and no item has lost for a long time.</summary>
    OnlyTies,

    /// <summary>There is no budget, and the sample has taken many times the usual questions.</summary>
    NoSample,

    /// <summary>Another attempt could take too much memory.</summary>
    ClocksFull,
}

/// <summary>
/// When to give up on a judge that gives no sample. The rules look at failed attempts and positions alone, which are
/// the same whichever items are drawn. A unit of time is about one question.
/// </summary>
internal static class StopRules
{
    private const int TiedAttempts = 3;
    private const double TiedTime = 400;

    /// <param name="items">The items still in the draw.</param>
    /// <param name="failures">Attempts since the last sample.</param>
    /// <param name="time">The time that they spent.</param>
    /// <param name="cards">The cards that they drew.</param>
    public static AskStop? WithoutBudget(int items, int failures, double time, long cards)
    {
        if (cards == 0 && failures >= TiedAttempts && time > TiedTime)
            return AskStop.OnlyTies;
        return time > 1_000 + (100.0 * items) ? AskStop.NoSample : null;
    }

    public static Fault Explain(AskStop stop, AskSettings settings, AnswerTotals answers)
    {
        var cause = stop switch
        {
            AskStop.Budget => BudgetSpent(settings),
            AskStop.OnlyTies => "The draw was given up: hundreds of questions in a row ended in a tie.",
            AskStop.NoSample => "The draw was given up after many times the usual number of questions. "
                + "That happens when the judge never decides between its favourites.",
            _ => "The draw was given up, since going on would take too much memory. "
                + "That happens when several of many items hardly ever lose.",
        };
        var remedy = stop switch
        {
            AskStop.Budget => (Phrase)$"Raise {RunSetting.Budget} to allow more.",
            AskStop.ClocksFull => (Phrase)"Draw from fewer items.",
            _ => (Phrase)$"Give {RunSetting.Budget} to go on for longer.",
        };

        var onlyTies = answers.Count > 0 && answers.Ties == answers.Count;
        return onlyTies
            ? new Fault($"{cause}{Ties(settings, answers)}", "Use a judge that names a winner at least sometimes.")
            : new Fault($"{cause}{Ties(settings, answers)}", remedy);
    }

    private static string BudgetSpent(AskSettings settings)
    {
        var budget = SafeText.Counted(settings.Budget ?? 0, "question");
        return settings.Spare == 0
            ? $"The budget of {budget} ran out."
            : $"The budget of {budget} ran out, with {settings.Spare} of them kept for asking several at once.";
    }

    private static string Ties(AskSettings settings, AnswerTotals answers)
    {
        if (answers.Ties * 2 > answers.Count)
        {
            var which = answers.Ties == answers.Count ? "Every answer was a tie" : "Most answers were ties";
            return $" {which}, and an item is drawn only once each of the others has lost.";
        }

        return settings.BothOrders && answers.Lean is ({ Low: > 0.8 } or { High: < 0.2 })
            ? " The judge mostly goes by position, so its two answers on a pair disagree, which counts as a tie."
            : "";
    }
}
