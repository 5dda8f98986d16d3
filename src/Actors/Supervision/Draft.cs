using Akka.Actor;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Supervision;

/// <summary>Events that have been folded but are not durable yet, and what they will release once they are.</summary>
internal sealed class Draft(RunState state)
{
    public RunState State { get; private set; } = state;

    public List<RunEvent> Events { get; } = [];

    public List<SampleBatch> Samples { get; } = [];

    /// <summary>Sampling epochs whose item set differs from the one before.</summary>
    public List<Epoch> NewItemSets { get; } = [];

    /// <summary>Those who are told when the events are durable.</summary>
    public List<IActorRef> Askers { get; } = [];

    /// <summary>Roughly how many numbers the events hold.</summary>
    public long Weight { get; private set; }

    public void Apply(RunEvent runEvent)
    {
        if (
            runEvent is EpochPlanned { Epoch: { Kind: not EpochKind.WarmUp } epoch }
            && !epoch.Items.AsSpan().SequenceEqual(State.Epoch?.Items)
        )
            NewItemSets.Add(epoch);

        (State, var released) = State.Apply(runEvent);
        Events.Add(runEvent);
        if (released is not null)
            Samples.Add(released);
        Weight +=
            16
            + runEvent switch
            {
                BlockCommitted { Result: var result } => result.Outcomes.Length
                    + (result.Lane?.Labels.Length ?? 0)
                    + result.Counts.Rows.Members.Length,
                EpochPlanned planned => 3 * planned.Epoch.Items.Length,
                _ => 0,
            };
    }
}
