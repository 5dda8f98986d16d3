using System.Net;
using System.Net.Http.Headers;
using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using DistributedSampler.Core;
using DistributedSampler.Node.Application;
using DistributedSampler.Node.Application.Nodes;

namespace DistributedSampler.Node.Cli.Remote;

/// <summary>
/// Calls a cluster's API. It waits out back-pressure and failovers, so every request made through it must be safe to
/// repeat.
/// </summary>
internal sealed class ApiClient : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan RetryTime = TimeSpan.FromMilliseconds(500);

    private readonly HttpClient _http;
    private readonly Uri[] _servers;
    private int _current;
    private bool _hasAnswered;

    /// <param name="servers">Nodes of one cluster. When one fails, the next is tried.</param>
    /// <param name="token">The API token, if the nodes have one.</param>
    /// <param name="authorities">Trusted for HTTPS in place of the machine's.</param>
    public ApiClient(Uri[] servers, string? token, X509Certificate2Collection? authorities)
    {
        var handler = new SocketsHttpHandler
        {
            ConnectTimeout = TimeSpan.FromSeconds(5),
            AllowAutoRedirect = false,
            UseProxy = !servers.All(server => server.IsLoopback),
        };
        if (authorities is not null)
        {
            var policy = new X509ChainPolicy
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
            };
            policy.CustomTrustStore.AddRange(authorities);
            handler.SslOptions = new SslClientAuthenticationOptions { CertificateChainPolicy = policy };
        }

        _servers = servers;
        _http = new HttpClient(handler) { Timeout = Patience };
        if (token is not null)
            _http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", token);
    }

    public static Action<HttpRequestMessage> Body(byte[] body, string mediaType, string? key = null) =>
        request =>
        {
            request.Content = new ByteArrayContent(body)
            {
                Headers = { ContentType = new MediaTypeHeaderValue(mediaType) },
            };

            // A node that refuses a large body says so before it is sent, rather than cut the connection.
            request.Headers.ExpectContinue = body.Length > Protocol.LargestBody;
            if (key is not null && !request.Headers.TryAddWithoutValidation("Idempotency-Key", key))
                throw new UsageException("--key must be plain ASCII text.");
        };

    public static byte[] ToJson<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Json.Options);

    public async Task<JsonElement> Call(
        HttpMethod method,
        string path,
        Action<HttpRequestMessage>? prepare,
        CancellationToken cancel
    )
    {
        using var response = await Open(method, path, prepare, HttpCompletionOption.ResponseContentRead, cancel);
        try
        {
            return response.StatusCode == HttpStatusCode.NoContent
                ? default
                : JsonElement.Parse(await response.Content.ReadAsByteArrayAsync(cancel));
        }
        catch (JsonException error)
        {
            throw new InvalidInputException($"{Server} did not answer as a dsampler node does. Check --server.", error);
        }
    }

    public async Task<HttpResponseMessage> Open(
        HttpMethod method,
        string path,
        Action<HttpRequestMessage>? prepare,
        HttpCompletionOption completion,
        CancellationToken cancel
    )
    {
        var until = DateTime.UtcNow + Patience;
        for (var tries = 1; ; tries++)
        {
            using var request = new HttpRequestMessage(method, new Uri(_servers[_current], path));
            prepare?.Invoke(request);
            var (response, problem) = await Try(request, completion, cancel);
            if (response is { IsSuccessStatusCode: true })
                return response;

            using (response)
            {
                // A wrong address should fail at once, but a node that has answered before may be restarting.
                var isPassing = response is null
                    ? _hasAnswered || tries < _servers.Length
                    : response.StatusCode is HttpStatusCode.TooManyRequests or HttpStatusCode.ServiceUnavailable;
                if (
                    response?.StatusCode == HttpStatusCode.TooManyRequests
                    && path.EndsWith("/comparisons", StringComparison.Ordinal)
                )
                    until = DateTime.UtcNow + Patience;
                if (!isPassing || DateTime.UtcNow > until)
                    throw new InvalidInputException(problem);
            }

            _current = (_current + 1) % _servers.Length;
            await Task.Delay(RetryTime, cancel);
        }
    }

    public void Dispose() => _http.Dispose();

    private string Server => _servers[_current].GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped);

    private async Task<string> ProblemIn(HttpResponseMessage response, CancellationToken cancel)
    {
        if (response.StatusCode == HttpStatusCode.Unauthorized)
        {
            return $"{Server} needs its API token, and did not get the right one. "
                + "Give it with --token-file or DSAMPLER_TOKEN.";
        }

        if (response.Content.Headers.ContentType?.MediaType != Protocol.ProblemType)
            return $"{Server} answered {(int)response.StatusCode}, and not as a dsampler node does. Check --server.";
        var body = await response.Content.ReadAsByteArrayAsync(cancel);
        return JsonSerializer.Deserialize<Problem>(body, Json.Options)!.Detail;
    }

    private async Task<(HttpResponseMessage? Response, string Problem)> Try(
        HttpRequestMessage request,
        HttpCompletionOption completion,
        CancellationToken cancel
    )
    {
        try
        {
            var response = await _http.SendAsync(request, completion, cancel);
            _hasAnswered = true;
            return (response, response.IsSuccessStatusCode ? "" : await ProblemIn(response, cancel));
        }
        catch (Exception error)
            when (error is HttpRequestException or OperationCanceledException && !cancel.IsCancellationRequested)
        {
            var remedy =
                error.InnerException is AuthenticationException
                    ? "Name its authority with --ca."
                    : "Start 'dsampler serve', or name a node with --server.";
            return (null, $"{Server} cannot be reached: {error.GetBaseException().Message.TrimEnd('.')}. {remedy}");
        }
    }
}
