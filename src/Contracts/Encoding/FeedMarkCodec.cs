using System.Globalization;

namespace DistributedSampler.Contracts.Encoding;

/// <summary>
/// Maps a feed's mark. Format 1 knew only NATS, and has fields for its stream's name and its checkpoint, a time in
/// ticks. Those are still read and written, since a run may move to and from an older node during an upgrade.
/// </summary>
internal static class FeedMarkCodec
{
    private const string Format1Kind = "nats";

    public static Proto.StreamMark ToProto(this FeedMark mark)
    {
        var proto = new Proto.StreamMark
        {
            Source = mark.Source,
            Checkpoint = mark.Checkpoint,
            Position = mark.Position,
            Malformed = mark.Malformed,
            Lost = mark.Lost,
            Doubtful = mark.Doubtful,
            Rewinds = mark.Rewinds,
            IsDrained = mark.IsDrained,
        };
        if (mark.LastWarning is not null)
            proto.LastWarning = mark.LastWarning;
        if (mark.End is { } end)
            proto.End = end;
        if (mark.LastMalformed is not null)
            proto.LastMalformed = mark.LastMalformed;
        if (mark.Problem is not null)
            proto.Problem = mark.Problem;

        var address = FeedAddress.Parse(mark.Source);
        if (address.Kind == Format1Kind)
        {
            proto.Stream = address.Name;
            proto.TimeTicks = long.TryParse(mark.Checkpoint, CultureInfo.InvariantCulture, out var ticks) ? ticks : 0;
        }

        return proto;
    }

    public static FeedMark FromProto(this Proto.StreamMark mark)
    {
        var isFormat1 = mark.Source.Length == 0;
        return new FeedMark(isFormat1 ? $"{Format1Kind}:{mark.Stream}" : mark.Source)
        {
            Checkpoint = isFormat1 ? mark.TimeTicks.ToString(CultureInfo.InvariantCulture) : mark.Checkpoint,
            Position = mark.Position,
            Malformed = mark.Malformed,
            LastMalformed = mark.HasLastMalformed ? mark.LastMalformed : null,
            Lost = mark.Lost,
            Doubtful = mark.Doubtful,
            LastWarning = mark.HasLastWarning ? mark.LastWarning : null,
            Rewinds = mark.Rewinds,
            Problem = mark.HasProblem ? mark.Problem : null,
            End = mark.HasEnd ? mark.End : null,
            IsDrained = mark.IsDrained,
        };
    }
}
