using DistributedSampler.Core.Simulation;

namespace DistributedSampler.Core.Methods.Asking;

/// <summary>The questions that a run will take, from trials with a simulated judge that never ties.</summary>
/// <param name="Ratio">The judge's odds for the best item over the worst. The others lie evenly between.</param>
/// <param name="Mean">Questions for the whole run, asked one at a time.</param>
/// <param name="High">Nine trials in ten took no more.</param>
internal sealed record AskForecast(double Ratio, double Mean, double High)
{
    public const double UsualRatio = 10;

    /// <summary>The trials take about this many questions in all, and well under a second.</summary>
    private const long TrialQuestions = 300_000;

    private const int FewestTrials = 3;
    private const int MostTrials = 400;

    /// <summary>No exact method can take fewer, since every item but the sample must lose once.</summary>
    public static double Floor(AskSettings settings) =>
        (settings.ItemCount - 1.0) * settings.QuestionsPerPair * (settings.Distinct ? 1 : settings.Count ?? 1);

    /// <summary>For the settings' items, count, distinct and both orders. With no count it is for one sample.</summary>
    /// <exception cref="InvalidInputException">The settings cannot be used.</exception>
    public static AskForecast Of(AskSettings settings, double ratio = UsualRatio, CancellationToken cancel = default)
    {
        var last = settings.ItemCount - 1;
        var logStrengths = Enumerable.Range(0, last + 1).Select(item => -Math.Log(ratio) * item / last).ToArray();
        var unlimited = settings with { Count = settings.Count ?? 1, Budget = long.MaxValue, Spare = 0 };
        var trials = new List<double>();
        var asked = 0L;
        while (trials.Count < FewestTrials || (trials.Count < MostTrials && asked < TrialQuestions))
        {
            cancel.ThrowIfCancellationRequested();
            var run = new AskRun(unlimited with { Seed = long.MinValue + trials.Count });
            trials.Add(Trial(run, new SimulatedJudge(logStrengths, run.Settings.Seed)));
            asked += run.Answers.Count;
        }

        trials.Sort();
        return new AskForecast(ratio, trials.Average(), trials[(int)Math.Ceiling(0.9 * trials.Count) - 1]);
    }

    /// <summary>A long run is cut short, and the rest is taken to go on as its second half did.</summary>
    private static double Trial(AskRun run, SimulatedJudge judge)
    {
        const long Longest = TrialQuestions / FewestTrials;
        var halfway = (Work: 0.0, Questions: 0L);
        var work = 0.0;
        foreach (var draw in judge.Draws(run))
        {
            work = Work(run.Settings, draw.Number);
            if (run.Answers.Count >= Longest)
                break;
            if (run.Answers.Count <= Longest / 2)
                halfway = (work, run.Answers.Count);
        }

        var workLeft = Work(run.Settings, run.Settings.SamplesWanted) - work;
        if (workLeft == 0)
            return run.Answers.Count;

        var questionsPerWork = (run.Answers.Count - halfway.Questions) / (work - halfway.Work);
        return run.Answers.Count + (workLeft * questionsPerWork);
    }

    /// <summary>The items that take part in so many draws, added up.</summary>
    private static double Work(AskSettings settings, double draws) =>
        draws * (settings.Distinct ? settings.ItemCount - ((draws - 1) / 2) : settings.ItemCount);
}
