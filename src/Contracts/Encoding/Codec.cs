using Google.Protobuf;

namespace DistributedSampler.Contracts.Encoding;

/// <summary>How one type of message becomes protobuf and back, and the manifest that names it.</summary>
internal sealed record Codec(
    Type Type,
    string Manifest,
    Func<IWireMessage, IMessage> ToProto,
    Func<ReadOnlySpan<byte>, IWireMessage> Decode
)
{
    public static Codec Of<T, TProto>(
        string manifest,
        MessageParser<TProto> parser,
        Func<T, TProto> toProto,
        Func<TProto, T> fromProto
    )
        where T : IWireMessage
        where TProto : IMessage<TProto> =>
        new(typeof(T), manifest, message => toProto((T)message), bytes => fromProto(parser.ParseFrom(bytes)));

    /// <summary>For a message that has no fields.</summary>
    public static Codec Empty<T>(string manifest)
        where T : IWireMessage, new() => Of(manifest, Proto.Nothing.Parser, _ => new(), _ => new T());

    /// <summary>For a message that is one number.</summary>
    public static Codec Number<T>(string manifest, Func<T, long> toNumber, Func<long, T> fromNumber)
        where T : IWireMessage =>
        Of(
            manifest,
            Proto.Number.Parser,
            message => new() { Value = toNumber(message) },
            proto => fromNumber(proto.Value)
        );
}
