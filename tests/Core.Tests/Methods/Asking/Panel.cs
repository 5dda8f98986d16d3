using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Tests.Methods.Asking;

/// <summary>Drives a run with some questions out at once, which are answered in a seeded random order.</summary>
internal sealed class Panel(AskRun run, Func<Question, Verdict> judge, int parallel = 1, long orderSeed = 0)
{
    private readonly List<Question> _out = [];
    private Xoshiro _order = Xoshiro.For(orderSeed, Purpose.Shuffle);

    public AskRun Run => run;

    /// <summary>A horizon to hold fixed. A small one brings out mistakes that the tuned one hides.</summary>
    public double? Horizon { get; init; }

    /// <summary>Wins by the first item come back before any other answer.</summary>
    public bool FirstWinsAreQuick { get; init; }

    public List<Question> Put { get; } = [];

    public List<(Question Question, Verdict Verdict)> Log { get; } = [];

    public List<Draw> Draws { get; } = [];

    public int[] Samples => [.. Draws.Select(draw => draw.Item)];

    public int MostOut { get; private set; }

    public static void Plan(AskRun run, double? horizon)
    {
        if (run.NeedsPlan && horizon is { } fixedHorizon)
            run.Begin(AskPlanner.Plan(run.Settings, run.Checkpoint()) with { Horizon = fixedHorizon, HorizonStep = 0 });
        run.Plan();
    }

    public Panel Finish()
    {
        while (Step()) { }
        return this;
    }

    /// <summary>Fills the free places and takes one answer. Returns false once the run has ended.</summary>
    public bool Step()
    {
        Plan(run, Horizon);
        while (_out.Count < parallel && run.Next() is { } next)
        {
            _out.Add(next);
            Put.Add(next);
        }

        if (run.Status != RunStatus.Running)
            return false;

        Assert.NotEmpty(_out);
        MostOut = Math.Max(MostOut, _out.Count);
        var quick = FirstWinsAreQuick ? _out.FindIndex(question => judge(question) == Verdict.First) : -1;
        var index = quick >= 0 ? quick : _order.Below(_out.Count);
        var question = _out[index];
        _out.RemoveAt(index);

        var verdict = judge(question);
        Log.Add((question, verdict));
        if (!run.Answer(question.Id, verdict))
            run.AddUnused(question, verdict);
        Draws.AddRange(run.TakeDraws());
        return true;
    }
}
