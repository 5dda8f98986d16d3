using System.Text.RegularExpressions;
using DistributedSampler.Node.Application.Polls;
using Microsoft.AspNetCore.Http;

namespace DistributedSampler.Node.Api;

/// <summary>Keeps the paths in answers right behind a proxy that serves the node under a prefix.</summary>
/// <param name="publicUrl">Where the operator says that a proxy serves the node, if anywhere.</param>
internal sealed partial class Proxies(Uri? publicUrl)
{
    private static readonly string[] Signs =
    [
        "Forwarded",
        "Via",
        "X-Forwarded-For",
        "X-Forwarded-Host",
        "X-Forwarded-Proto",
        "X-Real-IP",
    ];

    /// <summary>The node's whole address as the client has it, as far as a proxy's headers tell.</summary>
    public static string RootOf(HttpRequest request)
    {
        string? Forwarded(string name) => request.Headers[name].FirstOrDefault()?.Split(',')[0].Trim();

        var scheme = Forwarded("X-Forwarded-Proto") is "https" ? "https" : request.Scheme;
        var prefix = Forwarded("X-Forwarded-Prefix") is { } path && PlainPath().IsMatch(path) ? path : "";
        string?[] hosts =
        [
            Forwarded("X-Forwarded-Host"),
            request.Host.Value,
            $"localhost:{request.HttpContext.Connection.LocalPort}",
        ];
        return hosts.Select(host => $"{scheme}://{host}{prefix}").First(PollLinks.IsRoot);
    }

    /// <summary>Routes write <c>Location</c> from the node's root, and this spells it for the client.</summary>
    public Task MendLocation(HttpContext context, RequestDelegate next)
    {
        context.Response.OnStarting(() =>
        {
            var headers = context.Response.Headers;
            if (headers.Location is [['/', ..] path])
                headers.Location = Spell(context.Request, path);
            return Task.CompletedTask;
        });
        return next(context);
    }

    /// <summary>
    /// A relative path is right under any prefix. A direct client gets the path from the root all the same, since
    /// it may append that to the node's address.
    /// </summary>
    public string Spell(HttpRequest request, string path)
    {
        if (request.Headers["X-Forwarded-Prefix"] is [{ } prefix] && PlainPath().IsMatch(prefix))
            return prefix.TrimEnd('/') + path;
        if (publicUrl is null && !IsProxied(request))
            return path;

        var depth = request.Path.Value!.Count(letter => letter == '/') - 1;
        return (depth == 0 ? "./" : string.Concat(Enumerable.Repeat("../", depth))) + path[1..];
    }

    /// <summary>Left to its defaults, nginx adds no header, but speaks HTTP/1.0.</summary>
    private static bool IsProxied(HttpRequest request) =>
        HttpProtocol.IsHttp10(request.Protocol) || Signs.Any(request.Headers.ContainsKey);

    /// <summary>Nothing that a client could take for another host.</summary>
    [GeneratedRegex(@"^(/[A-Za-z0-9._~%-]+)+/?\z")]
    private static partial Regex PlainPath();
}
