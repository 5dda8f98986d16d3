using System.Security.Cryptography;
using System.Text;
using DistributedSampler.Node.Application.Nodes;
using Microsoft.AspNetCore.Http;

namespace DistributedSampler.Node.Api;

/// <summary>
/// Lets a request through if it has the token, or, on a node without one, if no foreign web page can have sent it.
/// </summary>
internal sealed class Guard(string? token, bool onLoopback)
{
    private const string Bearer = "Bearer ";

    private readonly byte[]? _digest = token is null ? null : Digest(token);

    public Task Check(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.CacheControl = "no-store";

        // Probes, the schema and the dashboard's files hold nothing of any run.
        if (request.Path.StartsWithSegments("/v1") || request.Path.StartsWithSegments("/metrics"))
        {
            if (_digest is null)
                RequireOwnOrigin(request);
            else
                RequireToken(request);
        }

        return next(context);
    }

    private static byte[] Digest(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private static ProblemException Unauthorized(string detail) => new(StatusCodes.Status401Unauthorized, detail);

    private static ProblemException Forbidden(string detail) => new(StatusCodes.Status403Forbidden, detail);

    private void RequireToken(HttpRequest request)
    {
        var header = request.Headers.Authorization.ToString();
        if (!header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase))
            throw Unauthorized("This node needs its API token. Send it as 'Authorization: Bearer TOKEN'.");
        if (!CryptographicOperations.FixedTimeEquals(Digest(header[Bearer.Length..].Trim()), _digest))
            throw Unauthorized("The API token is wrong. Use the one that the node was started with.");
    }

    private void RequireOwnOrigin(HttpRequest request)
    {
        // A page can point its own name at 127.0.0.1 and pass for the node's origin, but its Host header gives it away.
        if (onLoopback && request.Host.HasValue && !Addresses.IsLoopback(request.Host.Host))
        {
            throw Forbidden(
                "A node without a token answers only as localhost or a loopback address. "
                    + "Give it a token to reach it by another name."
            );
        }

        var origin = request.Headers.Origin;
        var ownOrigin = $"{request.Scheme}://{request.Host}";
        var namesOtherOrigin =
            origin.Count > 0 && !string.Equals(origin, ownOrigin, StringComparison.OrdinalIgnoreCase);
        if (namesOtherOrigin || request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site")
        {
            throw Forbidden(
                "A page from another origin may not use this node. Call it from a server, or use its own dashboard."
            );
        }
    }
}
