using System.Security.Cryptography;
using System.Text;
using DistributedSampler.Node.Application.Nodes;
using DistributedSampler.Node.Application.Polls;
using Microsoft.AspNetCore.Http;

namespace DistributedSampler.Node.Api;

/// <summary>
/// Lets a request through if it has the token, or, on a node without one, if no foreign web page can have sent it.
/// </summary>
/// <param name="token">Null if the node has none.</param>
/// <param name="onLoopback">The node listens on loopback alone.</param>
/// <param name="publicUrl">Where the operator says that a proxy serves the node, if anywhere.</param>
/// <param name="voters">Decides on a request with a poll's vote token.</param>
internal sealed class Guard(string? token, bool onLoopback, Uri? publicUrl, VoterGate voters)
{
    private const string Bearer = "Bearer ";

    private readonly byte[]? _digest = token is null ? null : Digest(token);

    /// <summary>The probes, the schema and the dashboard's files hold nothing of any run.</summary>
    public static bool Covers(PathString path) => path.StartsWithSegments("/v1") || path.StartsWithSegments("/metrics");

    public async Task Check(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.CacheControl = "no-store";

        if (Covers(request.Path))
        {
            var given = TokenOf(request);
            if (given is not null && !IsApiToken(given) && VoteTokens.PollOf(given) is { } poll)
                await voters.Admit(context, given, poll);
            else if (_digest is null)
                RequireOwnOrigin(request);
            else
                RequireApiToken(given);
        }

        await next(context);
    }

    private static byte[] Digest(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private static ProblemException Unauthorized(string detail) => new(StatusCodes.Status401Unauthorized, detail);

    private static ProblemException Forbidden(string detail) => new(StatusCodes.Status403Forbidden, detail);

    private static bool AreSame(string text, string? other) => text.Equals(other, StringComparison.OrdinalIgnoreCase);

    private static bool IsAt(Uri page, Uri url) =>
        (page.Scheme, page.IdnHost, page.Port) == (url.Scheme, url.IdnHost, url.Port);

    private static string? TokenOf(HttpRequest request)
    {
        var header = request.Headers.Authorization.ToString();
        return header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase) ? header[Bearer.Length..].Trim() : null;
    }

    private bool IsApiToken(string given) => CryptographicOperations.FixedTimeEquals(Digest(given), _digest);

    private void RequireApiToken(string? given)
    {
        if (given is null)
            throw Unauthorized("This node needs its API token. Send it as 'Authorization: Bearer TOKEN'.");
        if (!IsApiToken(given))
            throw Unauthorized("The API token is wrong. Use the one that the node was started with.");
    }

    private void RequireOwnOrigin(HttpRequest request)
    {
        // A page can point its own name at 127.0.0.1 and pass for the node's origin, but its Host header gives it away.
        if (onLoopback && request.Host.HasValue && !IsOwnName(request.Host.Host))
        {
            throw Forbidden(
                "A node without a token answers only as localhost, a loopback address or the name in its public URL. "
                    + "Give it a token, or that URL, to reach it by another name."
            );
        }

        var site = request.Headers["Sec-Fetch-Site"].ToString();
        var origin = request.Headers.Origin;
        if (site is "cross-site" or "same-site" || (origin.Count > 0 && !IsOwnOrigin(request, origin.ToString(), site)))
        {
            throw Forbidden(
                "A page from another origin may not use this node. Call it from a server, or use its own dashboard. "
                    + "If a proxy serves that dashboard, start the node with the proxy's address as its public URL."
            );
        }
    }

    private bool IsOwnName(string host) => Addresses.IsLoopback(host) || AreSame(host, publicUrl?.IdnHost);

    /// <summary>
    /// A proxy may rewrite Host, which then no longer gives away a page that pointed its own name at the proxy. So
    /// the browser's word and the proxy's count only for a loopback origin, or for one that TLS has vouched for.
    /// </summary>
    private bool IsOwnOrigin(HttpRequest request, string origin, string site)
    {
        if (AreSame(origin, $"{request.Scheme}://{request.Host}"))
            return true;
        if (!Uri.TryCreate(origin, UriKind.Absolute, out var page))
            return false;
        if (publicUrl is not null && IsAt(page, publicUrl))
            return true;

        // No script can set this header.
        var isLoopback = Addresses.IsLoopback(page.Host);
        if (site == "same-origin")
            return isLoopback || page.Scheme == Uri.UriSchemeHttps;

        // A script of another origin could set these only after a preflight, which the node refuses.
        var scheme = request.Headers["X-Forwarded-Proto"].FirstOrDefault() ?? request.Scheme;
        var host = request.Headers["X-Forwarded-Host"].FirstOrDefault() ?? request.Host.Value;
        return isLoopback && AreSame(origin, $"{scheme}://{host}");
    }
}
