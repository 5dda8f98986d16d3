using System.Globalization;
using DistributedSampler.Contracts;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace DistributedSampler.Actors.Sources.Nats;

/// <summary>
/// Reads one JetStream stream. A mark's position is a sequence number, and its checkpoint is that message's time.
/// A stream that is rolled back or made anew gives its old numbers to other messages, and their times tell them apart.
/// </summary>
/// <param name="name">The stream.</param>
/// <param name="intake">Takes its messages.</param>
/// <param name="stop">Unlike a lost connection, this may interrupt a write to the run.</param>
internal sealed class NatsReader(string name, FeedIntake intake, CancellationToken stop)
{
    private static readonly TimeSpan ClockStep = TimeSpan.FromMilliseconds(1);

    /// <summary>While the stream lacks the last message read, times decide which messages are new.</summary>
    private bool _goesByTime;

    private enum Outcome
    {
        Done,
        WasClosed,
    }

    private long Position => intake.Mark.Position;

    /// <summary>The default when no message of this stream has been read.</summary>
    private DateTimeOffset LastRead
    {
        get
        {
            var checkpoint = intake.Mark.Checkpoint;
            var ticks = checkpoint.Length == 0 ? 0 : long.Parse(checkpoint, CultureInfo.InvariantCulture);
            return new DateTimeOffset(ticks, TimeSpan.Zero);
        }
    }

    public async Task Read(INatsJSContext jetStream, CancellationToken connected)
    {
        // A closed run opens its stream afresh, so that it cannot end on what it knew of one that has been replaced.
        while (await ReadUpTo(intake.End, jetStream, connected) == Outcome.WasClosed) { }
    }

    private async Task<Outcome> ReadUpTo(long? end, INatsJSContext jetStream, CancellationToken connected)
    {
        var stream = await NatsStreams.Find(jetStream, name, connected);
        var problem = stream is null ? NatsStreams.Missing(name) : NatsStreams.FindProblem(stream.Info);
        if (problem is not null)
            return end is null ? throw new NatsProblem(problem.ToString()) : await Finish();

        var last = end is null ? long.MaxValue : Math.Min(end.Value, (long)stream!.Info.State.LastSeq);
        if (!await intake.MoveTo(CaughtUp(stream!.Info), stop))
            return Outcome.Done;

        var (cursor, batch) = await Open(stream, connected);
        while (intake.End == end)
        {
            if (!await Take(batch.Where(message => message.Sequence <= last)))
                return Outcome.Done;
            if (end is not null && (batch.Count == 0 || batch[^1].Sequence >= last))
                return await Finish();
            batch = await cursor.Next(connected);
        }

        return Outcome.WasClosed;
    }

    private async Task<Outcome> Finish()
    {
        await intake.Finish(stop);
        return Outcome.Done;
    }

    /// <summary>The mark after what happened to the stream's first messages while nobody read it.</summary>
    private FeedMark CaughtUp(StreamInfo stream)
    {
        var mark = IsMadeAnew(stream) ? intake.Mark.RewoundTo(0) with { Checkpoint = "" } : intake.Mark;
        var beforeFirst = Math.Min((long)stream.State.FirstSeq - 1, intake.End ?? long.MaxValue);
        var removed = Math.Max(0, beforeFirst - mark.Position);
        return mark with { Position = mark.Position + removed, Lost = mark.Lost + removed };
    }

    /// <summary>A restored stream, or a mirror, may be as young, but starts with messages that were read.</summary>
    private bool IsMadeAnew(StreamInfo stream)
    {
        var later = LastRead + ClockStep;
        if (LastRead == default || stream.Created < later || stream.State.LastSeq == 0)
            return false;
        return stream.State.Messages == 0
            || DateTimeOffset.Parse(stream.State.FirstTs!, CultureInfo.InvariantCulture) >= later;
    }

    /// <summary>A cursor from which no unread message is missed, and its first batch.</summary>
    private async Task<(NatsCursor, List<StoredMessage>)> Open(INatsJSStream stream, CancellationToken connected)
    {
        async Task<(NatsCursor, List<StoredMessage>)> WithBatch(NatsCursor cursor) =>
            (cursor, await cursor.Next(connected));

        var state = stream.Info.State;
        _goesByTime = false;
        if (Position == 0 || Position < (long)state.FirstSeq)
            return await WithBatch(await NatsCursor.From(stream, Position + 1, connected));

        if (Position <= (long)state.LastSeq)
        {
            var (cursor, batch) = await WithBatch(await NatsCursor.From(stream, Position, connected));
            if (batch is [var first, ..] && first.Sequence == Position && first.Time == LastRead)
                return (cursor, batch);
        }

        _goesByTime = true;
        return await WithBatch(await NatsCursor.From(stream, LastRead, connected));
    }

    private bool IsUnread(StoredMessage message) =>
        _goesByTime && message.Time != LastRead ? message.Time > LastRead : message.Sequence > Position;

    private async Task<bool> Take(IEnumerable<StoredMessage> batch)
    {
        List<StoredMessage> unread = [.. batch.SkipWhile(message => !IsUnread(message))];
        if (unread is [var first, ..])
        {
            _goesByTime = false;
            if (first.Sequence <= Position && !await intake.MoveTo(intake.Mark.RewoundTo(first.Sequence - 1), stop))
                return false;
        }

        var messages = new List<FeedMessage>();
        var position = Position;
        foreach (var (sequence, time, body) in unread)
        {
            var checkpoint = time.UtcTicks.ToString(CultureInfo.InvariantCulture);
            messages.Add(new FeedMessage(sequence, checkpoint, body, LostBefore: sequence - position - 1));
            position = sequence;
        }

        return await intake.Take(messages, stop);
    }
}
