using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace DistributedSampler.Core.Polls;

/// <summary>
/// A poll's secret. It has 256 bits, since its hash is public and a shorter one could be searched for. Each generator
/// gets a key of its own through HMAC, so that what voters see of one tells nothing of the seed or of another.
/// </summary>
/// <remarks>It is no record, so that nothing prints it by accident.</remarks>
internal sealed class PollSeed(string text)
{
    private const int Digits = 64;

    public string Text => text;

    /// <summary>What <c>printf %s SEED | sha256sum</c> prints.</summary>
    public string Hash => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    public long PairsKey => Key("pairs"u8);

    public long ForestKey => Key("forest"u8);

    public long AskKey => Key("ask"u8);

    public static PollSeed Random() => new(RandomNumberGenerator.GetHexString(Digits, lowercase: true));

    private long Key(ReadOnlySpan<byte> purpose) =>
        BinaryPrimitives.ReadInt64BigEndian(HMACSHA256.HashData(Encoding.UTF8.GetBytes(text), purpose));
}
