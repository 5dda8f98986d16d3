using System.Security.Cryptography;
using System.Text;
using DistributedSampler.Contracts;
using DistributedSampler.Core;

namespace DistributedSampler.Node.Application.Polls;

/// <summary>A vote token is vote_ID_SECRET. It names its poll, so that a link needs nothing else.</summary>
internal static class VoteTokens
{
    private const string Prefix = "vote_";
    private const int SecretDigits = 32;
    private const int LongestVoterId = 200;
    private const int VoterKeyBytes = 15;

    public static string NewSecret() => RandomNumberGenerator.GetHexString(SecretDigits, lowercase: true);

    public static string Of(RunSpec poll) => $"{Prefix}{poll.Id}_{poll.Poll!.VoteToken}";

    /// <summary>The poll that a token claims to open; null if it is no vote token.</summary>
    public static string? PollOf(string token) =>
        token.StartsWith(Prefix, StringComparison.Ordinal) ? token.Split('_')[1] : null;

    public static bool Opens(string token, RunSpec poll) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(token), Encoding.UTF8.GetBytes(Of(poll)));

    /// <summary>A hash, so that a long id takes no more room, and an id that is a name is not stored as one.</summary>
    /// <exception cref="InvalidInputException">The id is missing or too long.</exception>
    public static string VoterKeyOf(string? voterId, string pollId)
    {
        if (string.IsNullOrEmpty(voterId) || voterId.Length > LongestVoterId)
        {
            throw new InvalidInputException(
                $"A poll needs the header Voter, with 1 to {LongestVoterId} characters. "
                    + "Give each voter a random id of their own, and send it with each of their requests."
            );
        }

        var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{pollId} {voterId}"));
        return Convert.ToBase64String(hash, 0, VoterKeyBytes);
    }
}
