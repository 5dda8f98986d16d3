using Google.Protobuf;

namespace DistributedSampler.Contracts.Encoding;

/// <summary>
/// Turns messages into protobuf and back. A manifest names a type for good: a change of meaning needs a new one.
/// </summary>
internal static class Wire
{
    private static readonly Codec[] Codecs =
    [
        .. RecordCodec.Codecs,
        .. RequestCodec.Codecs,
        .. ReplyCodec.Codecs,
        .. WorkCodec.Codecs,
        .. AskingRecordCodec.Codecs,
        .. AskingMessageCodec.Codecs,
    ];

    private static readonly Dictionary<Type, Codec> ByType = Codecs.ToDictionary(codec => codec.Type);
    private static readonly Dictionary<string, Codec> ByManifest = Codecs.ToDictionary(codec => codec.Manifest);

    public static string ManifestOf(IWireMessage message) => ByType[message.GetType()].Manifest;

    public static byte[] Encode(IWireMessage message) => ToProto(message).ToByteArray();

    public static int SizeOf(IWireMessage message) => ToProto(message).CalculateSize();

    public static IWireMessage Decode(string manifest, ReadOnlySpan<byte> bytes)
    {
        if (ByManifest.TryGetValue(manifest, out var codec))
            return codec.Decode(bytes);
        throw new InvalidDataException(
            $"A message of type '{manifest}' comes from a later release. Upgrade this node."
        );
    }

    public static T Decode<T>(ReadOnlySpan<byte> bytes)
        where T : IWireMessage => (T)ByType[typeof(T)].Decode(bytes);

    public static IMessage ToProto(IWireMessage message) => ByType[message.GetType()].ToProto(message);
}
