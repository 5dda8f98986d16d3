using System.Collections.Immutable;
using Akka.Actor;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Actors.Asking;

/// <summary>
/// Plans each epoch of an asking run off its mailbox thread, and reports the counts behind its estimate.
/// </summary>
internal sealed class AskingLearner : ReceiveActor
{
    public AskingLearner(AskSettings settings, ImmutableList<string> names, INodes nodes)
    {
        Receive<AskCheckpoint>(past => Context.Offload(() => AskPlanner.Plan(settings, past)).PipeTo(Sender));
        Receive<Report>(report => nodes.Send(Sender, LearnedOf(report, [.. names])));
    }

    private static Learned LearnedOf(Report report, string[] names)
    {
        var logStrengths = new double[names.Length];
        foreach (var (item, strength) in report.Epoch.Items.Zip(report.Epoch.Strengths))
            logStrengths[item] = Math.Log(strength);
        return new Learned((long)report.Wins.Total, names, report.Wins, logStrengths, report.Tally);
    }

    /// <param name="Wins">In every answer, late ones too.</param>
    /// <param name="Epoch">The latest.</param>
    /// <param name="Tally">Released samples of each item.</param>
    internal sealed record Report(WinCounts Wins, AskEpoch Epoch, long[] Tally);
}
