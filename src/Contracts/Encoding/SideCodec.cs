using DistributedSampler.Core.Data;
using Google.Protobuf;

namespace DistributedSampler.Contracts.Encoding;

internal static class SideCodec
{
    public static byte[] Encode(SideRange range)
    {
        var proto = new Proto.SideRange
        {
            Start = range.Start,
            End = range.End,
            Names = { range.Sides.Names },
            Tables = { range.Sides.Counts.Tables.Select(table => table.ToProto()) },
            Sets = (long)range.Sides.Counts.Sets,
        };
        return proto.ToByteArray();
    }

    public static SideRange Decode(byte[] bytes)
    {
        var proto = Proto.SideRange.Parser.ParseFrom(bytes);
        var counts = new SideCounts([.. proto.Tables.Select(table => table.FromProto())], proto.Sets);
        return new SideRange(proto.Start, proto.End, new NamedSides([.. proto.Names], counts));
    }
}
