using System.Security.Cryptography;
using System.Text.Json;
using DistributedSampler.Contracts;

namespace DistributedSampler.Node.Application.Feeds;

/// <summary>Makes a <see cref="Push.Digest"/>.</summary>
internal static class PushDigest
{
    private const int Length = 12;

    public static string Of(ReadOnlySpan<byte> body) => Convert.ToBase64String(SHA256.HashData(body).AsSpan(0, Length));

    /// <summary>
    /// The command of format 1 sent the same file without its sides and ties, and a push that it began may be finished
    /// by this one. So the first part is the digest of what it would have sent.
    /// </summary>
    /// <param name="batch">The body, as read.</param>
    /// <param name="body">The body, as sent.</param>
    /// <param name="isForOlderNode">Such a node compares digests whole, so it gets the first part alone.</param>
    public static string Of(PackedBatch batch, ReadOnlySpan<byte> body, bool isForOlderNode)
    {
        var plain = batch with { Sides = null, Ties = null, NeutralTies = null };
        if (plain == batch)
            return Of(body);

        var first = Of(JsonSerializer.SerializeToUtf8Bytes(plain, Json.Options));
        return isForOlderNode ? first : $"{first}{Push.DigestSeparator}{Of(body)}";
    }
}
