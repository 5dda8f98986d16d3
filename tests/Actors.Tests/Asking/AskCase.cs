using DistributedSampler.Contracts;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Simulation;

namespace DistributedSampler.Actors.Tests.Asking;

/// <summary>Items with known strengths, a judge that follows them, and the settings to ask with.</summary>
internal sealed class AskCase(AskSettings settings)
{
    public const double TimeoutSeconds = 10;

    private readonly SimulatedJudge _judge = new(
        [.. Enumerable.Range(0, settings.ItemCount).Select(item => item / 3.0)],
        seed: 7
    );

    public AskSettings Settings => settings;

    public RunSpec Spec { get; } = RunSpec.OfAsking("run", settings, TimeoutSeconds);

    public string[] Names { get; } = [.. Enumerable.Range(0, settings.ItemCount).Select(item => $"item{item}")];

    public Core.Verdict VerdictOn(Question question) => _judge.Answer(question);

    public PostedAnswer[] Answer(IEnumerable<QuestionLease> leases) =>
        [.. leases.Select(lease => new PostedAnswer(lease.Id, VerdictOn(lease.Question)))];

    /// <summary>The opposite of what the judge says, so that it shows if a draw reads it.</summary>
    public PostedAnswer Contradict(QuestionLease lease) =>
        new(lease.Id, VerdictOn(lease.Question) == Core.Verdict.First ? Core.Verdict.Second : Core.Verdict.First);

    /// <summary>The same run with one question at a time, and no leases, actors or store.</summary>
    public int[] Expected() => DrawsOf(new AskRun(settings));

    public int[] DrawsOf(AskRun run) => [.. _judge.Draws(run).Select(draw => draw.Item)];
}
