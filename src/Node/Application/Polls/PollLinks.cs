using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application.Nodes;
using DistributedSampler.Node.Application.Runs;
using QRCoder;

namespace DistributedSampler.Node.Application.Polls;

/// <summary>Makes the link that an owner hands out, and says who can follow it.</summary>
/// <param name="onLoopback">The node listens on loopback alone.</param>
/// <param name="hasToken">It has an API token.</param>
/// <param name="publicUrl">Where the operator says that a proxy serves it, if anywhere.</param>
internal sealed class PollLinks(bool onLoopback, bool hasToken, Uri? publicUrl)
{
    public const string PagePath = "vote";

    private const int LongestRoot = 500;
    private const int PixelsPerModule = 12;

    private static readonly CaveatBody OnLoopback = new(
        "loopback",
        "Others cannot reach this link, because the node listens only on this computer (loopback). To change that, "
            + "start it again with the environment variables DSAMPLER_HTTP=0.0.0.0:7420 and DSAMPLER_TOKEN, a password of "
            + "16 or more characters. Then open it by this computer's address on the network. The poll is kept."
    );

    private static readonly CaveatBody LocalLink = new(
        "local_link",
        "Others cannot reach this link, because it names the computer that opens it. The node does listen on the network: "
            + "open it by the address that voters will use, and the link follows."
    );

    private static readonly CaveatBody NoToken = new(
        "no_token",
        "This node has no API token, so whoever reaches it can see the standings and close the poll. "
            + "To prevent that, start it again with the environment variable DSAMPLER_TOKEN."
    );

    public static bool IsRoot(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var root)
        && root is { Scheme: "http" or "https", AbsoluteUri.Length: <= LongestRoot };

    /// <param name="poll">The poll.</param>
    /// <param name="seenAt">The node's address as the owner reaches it.</param>
    public PollLink Of(RunSpec poll, string seenAt)
    {
        var root = publicUrl ?? RootOf(seenAt);
        var token = VoteTokens.Of(poll);

        // A browser sends no fragment, so the token reaches no proxy's log.
        var url = $"{root.GetLeftPart(UriPartial.Path).TrimEnd('/')}/{PagePath}#{token}";
        var png = PngByteQRCodeHelper.GetQRCode(url, QRCodeGenerator.ECCLevel.M, PixelsPerModule);
        return new PollLink
        {
            Id = poll.Id,
            VoteUrl = url,
            VoteToken = token,
            SeedHash = poll.ToPollSettings().Seed.Hash,
            Notices = [.. NoticesFor(root)],
            QrCode = $"data:image/png;base64,{Convert.ToBase64String(png)}",
        };
    }

    private static Uri RootOf(string text)
    {
        if (IsRoot(text))
            return new Uri(text);
        throw new InvalidInputException(
            $"The node's address {SafeText.Quote(text)} must be a URL such as https://example.org/polls/, "
                + $"of at most {LongestRoot} characters."
        );
    }

    private IEnumerable<CaveatBody> NoticesFor(Uri root)
    {
        var isLocal = Addresses.IsLoopback(root.IdnHost) || root.IdnHost is "0.0.0.0" or "::";
        if (isLocal)
            yield return onLoopback ? OnLoopback : LocalLink;
        if (!hasToken && !(isLocal && onLoopback))
            yield return NoToken;
    }
}
