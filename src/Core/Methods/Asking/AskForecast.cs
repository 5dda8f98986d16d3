using DistributedSampler.Core.Randomness;
using DistributedSampler.Core.Simulation;

namespace DistributedSampler.Core.Methods.Asking;

/// <summary>The questions that a run will take, from trials with a simulated judge that never ties.</summary>
/// <param name="Mean">Questions for the whole run, asked one at a time.</param>
/// <param name="High">Nine trials in ten took no more.</param>
internal sealed record AskForecast(double Mean, double High)
{
    /// <summary>The trials take about this many questions in all, and well under a second.</summary>
    private const long TrialQuestions = 300_000;

    private const int FewestTrials = 3;
    private const int MostTrials = 400;

    /// <summary>No exact method can take fewer, since every item but the sample must lose once.</summary>
    public static double Floor(AskSettings settings) =>
        (settings.ItemCount - 1.0) * settings.QuestionsPerPair * (settings.Distinct ? 1 : settings.Count ?? 1);

    public static double[] EvenlySpread(int itemCount, double logRatio) =>
        [.. Enumerable.Range(0, itemCount).Select(item => -logRatio * item / (itemCount - 1))];

    /// <summary>Null if a trial had to be given up.</summary>
    /// <param name="settings">Their seed and budget do not count. With no count, it is for one sample.</param>
    /// <param name="logStrengths">The judge's. Each trial lists the items in an order of its own.</param>
    /// <exception cref="InvalidInputException">The settings cannot be used.</exception>
    public static AskForecast? Of(AskSettings settings, double[] logStrengths)
    {
        double[] listed = [.. logStrengths];
        var random = Xoshiro.For(0, Purpose.Pilot);
        var unlimited = settings with { Count = settings.Count ?? 1, Budget = long.MaxValue, Spare = 0 };
        var trials = new List<double>();
        var asked = 0L;
        while (trials.Count < FewestTrials || (trials.Count < MostTrials && asked < TrialQuestions))
        {
            random.Shuffle(listed.AsSpan());
            var run = new AskRun(unlimited with { Seed = long.MinValue + trials.Count });
            trials.Add(Trial(run, new SimulatedJudge(listed, run.Settings.Seed)));
            if (run.Shortfall is not null)
                return null;
            asked += run.Answers.Count;
        }

        trials.Sort();
        return new AskForecast(trials.Average(), trials[(int)Math.Ceiling(0.9 * trials.Count) - 1]);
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
