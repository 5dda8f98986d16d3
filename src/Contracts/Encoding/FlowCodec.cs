using Google.Protobuf;

namespace DistributedSampler.Contracts.Encoding;

/// <summary>Maps the types of flow.proto.</summary>
internal static class FlowCodec
{
    public static Proto.Arrivals ToProto(this Arrivals arrivals) =>
        new()
        {
            Recent = { arrivals.Recent.Select(ToProto) },
            Last = ToProto(arrivals.Last),
            LongestPause = arrivals.LongestPause.Ticks,
            LongestPauseSeen = arrivals.LongestPauseSeen.UtcTicks,
        };

    public static Arrivals FromProto(this Proto.Arrivals arrivals) =>
        new([.. arrivals.Recent.Select(FromProto)], FromProto(arrivals.Last))
        {
            LongestPause = TimeSpan.FromTicks(arrivals.LongestPause),
            LongestPauseSeen = TimeOf(arrivals.LongestPauseSeen),
        };

    public static byte[] Encode(StandingsPoint point)
    {
        var proto = new Proto.StandingsPoint
        {
            Time = point.Time.UtcTicks,
            Votes = point.Votes,
            Items = { point.Items },
            Chances = { point.Chances },
        };
        return proto.ToByteArray();
    }

    public static StandingsPoint DecodePoint(byte[] bytes)
    {
        var proto = Proto.StandingsPoint.Parser.ParseFrom(bytes);
        var time = TimeOf(proto.Time);
        return new StandingsPoint(time, proto.Votes, [.. proto.Items], [.. proto.Chances]);
    }

    private static DateTimeOffset TimeOf(long ticks) => new(ticks, TimeSpan.Zero);

    private static Proto.Arrival ToProto(Arrival arrival) =>
        new() { Time = arrival.Time.UtcTicks, Votes = arrival.Votes };

    private static Arrival FromProto(Proto.Arrival arrival) => new(TimeOf(arrival.Time), arrival.Votes);
}
