using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Numerics;
using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Simulation;

/// <summary>A judge that follows the model. Each answer depends only on the seed and the question.</summary>
internal sealed class SimulatedJudge(double[] logStrengths, long seed)
{
    private readonly SplitMix _words = SplitMix.For(seed, Purpose.Judge);

    /// <summary>It takes the spec's strengths. Which pairs are compared is up to whoever asks.</summary>
    public SimulatedJudge(SimulationSpec spec, long seed)
        : this(spec.LogStrengths(), seed) { }

    /// <summary>The logarithms of the true D.</summary>
    public double[] LogProbabilities { get; } = Vectors.NormalizeLogs(logStrengths);

    public Verdict Answer(Question question)
    {
        var oddsOfSecond = Math.Exp(LogProbabilities[question.Second] - LogProbabilities[question.First]);
        return SplitMix.ToUnit(_words[(ulong)question.Id]) * (1 + oddsOfSecond) < 1 ? Verdict.First : Verdict.Second;
    }

    /// <summary>Answers one question at a time until the run ends, and gives its samples as they come.</summary>
    public IEnumerable<Draw> Draws(AskRun run)
    {
        for (run.Plan(); run.Next() is { } question; run.Plan())
        {
            run.Answer(question.Id, Answer(question));
            foreach (var draw in run.TakeDraws())
                yield return draw;
        }
    }
}
