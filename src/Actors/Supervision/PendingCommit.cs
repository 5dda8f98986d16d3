using Akka.Actor;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Supervision;

/// <summary>Events that have been folded but are not durable yet, and what they will release once they are.</summary>
internal sealed class PendingCommit(RunState state)
{
    private const int SizeOfAnyEvent = 16;

    public RunState State { get; private set; } = state;

    public List<RunEvent> Events { get; } = [];

    public List<SampleBatch> Samples { get; } = [];

    /// <summary>Sampling epochs whose item set differs from the one before.</summary>
    public List<Epoch> NewItemSets { get; } = [];

    /// <summary>Those who are told when the events are durable.</summary>
    public List<IActorRef> Requesters { get; } = [];

    /// <summary>Roughly how many numbers the events hold.</summary>
    public long Size { get; private set; }

    public void Apply(RunEvent runEvent)
    {
        if (runEvent is EpochPlanned planned && ChangesItemSet(planned.Epoch))
            NewItemSets.Add(planned.Epoch);

        var (next, released) = State.Apply(runEvent);
        State = next;
        Events.Add(runEvent);
        if (released is not null)
            Samples.Add(released);
        Size += SizeOfAnyEvent + SizeOfArrays(runEvent);
    }

    private static int SizeOfArrays(RunEvent runEvent) =>
        runEvent switch
        {
            BlockCommitted committed => SizeOf(committed.Result),
            EpochPlanned planned => 3 * planned.Epoch.Items.Length,
            _ => 0,
        };

    private static int SizeOf(BlockResult result)
    {
        var labels = result.Lane?.Labels.Length ?? 0;
        return result.Outcomes.Length + labels + result.Counts.Rows.Members.Length;
    }

    private bool ChangesItemSet(Epoch epoch) =>
        epoch.Kind != EpochKind.WarmUp && !epoch.Items.AsSpan().SequenceEqual(State.Epoch?.Items);
}
