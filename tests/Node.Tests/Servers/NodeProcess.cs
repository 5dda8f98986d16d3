using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json;

namespace DistributedSampler.Node.Tests.Servers;

/// <summary>A real <c>dsampler serve</c>, and a client of its API.</summary>
internal sealed class NodeProcess(ProcessStartInfo start, string url, HttpMessageHandler? handler = null)
    : ServerProcess(start)
{
    public string Url => url;

    public HttpClient Http { get; } =
        new(handler ?? new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(url),
            Timeout = TimeSpan.FromSeconds(30),
        };

    /// <summary>
    /// Starts a node on a free loopback port, without waiting for it. Each answer is held to the OpenAPI document.
    /// </summary>
    public static NodeProcess Launch(string state, params string[] args)
    {
        var http = $"127.0.0.1:{FreePort()}";
        var node = new NodeProcess(
            Dsampler.StartInfo(["serve", "--http", http, "--state", state, .. args]),
            "http://" + http,
            new ApiContract.Handler()
        );
        node.Start();
        return node;
    }

    public Task Ready() =>
        Wait.Until(
            async () =>
            {
                Assert.True(IsRunning, $"The node ended: {Log}");
                return (await Http.GetAsync("/readyz")).IsSuccessStatusCode;
            },
            () => $"{url} to be ready. Its log: {Log}"
        );

    /// <summary>Waits until the probe fails, and the cluster's report gives this cause.</summary>
    public Task NotReady(string cause) =>
        Wait.Until(
            async () =>
                (await Http.GetAsync("/readyz")).StatusCode == HttpStatusCode.ServiceUnavailable
                && (await Get("/v1/cluster")).Text("problem")?.Contains(cause, StringComparison.Ordinal) == true,
            () => $"{url} not to be ready because of {cause}. Its log: {Log}"
        );

    /// <summary>Throws <see cref="HttpRequestException"/> unless the answer is a success.</summary>
    public async Task<JsonElement> Send(HttpMethod method, string path, object? json = null)
    {
        using var content = json is null ? null : JsonContent.Create(json);
        using var response = await Http.SendAsync(new HttpRequestMessage(method, path) { Content = content });
        var body = await response.Content.ReadAsStringAsync();
        if (!response.IsSuccessStatusCode)
            throw new HttpRequestException($"{method} {path}: {body}", null, response.StatusCode);
        return JsonElement.Parse(body);
    }

    public Task<JsonElement> Get(string path) => Send(HttpMethod.Get, path);

    /// <summary>Returns the run's id.</summary>
    public async Task<string> StartRun(object settings) =>
        (await Send(HttpMethod.Post, "/v1/runs", settings)).Text("id")!;

    /// <summary>Starts a run on a file with this text, and returns its id.</summary>
    public async Task<string> Upload(string text)
    {
        using var created = await Http.PostAsync("/v1/uploads", new StringContent(text));
        return JsonElement.Parse(await created.EnsureSuccessStatusCode().Content.ReadAsStringAsync()).Text("id")!;
    }

    public Task<HttpResponseMessage> TryPush(string run, string body, string? key = null, string mediaType = "text/csv")
    {
        var request = new HttpRequestMessage(HttpMethod.Post, $"/v1/runs/{run}/comparisons")
        {
            Content = new StringContent(body, Encoding.UTF8, mediaType),
        };
        if (key is not null)
            request.Headers.Add("Idempotency-Key", key);
        return Http.SendAsync(request);
    }

    /// <summary>
    /// Sends a batch again and again under one key, as a careful client does, until it is acknowledged.
    /// </summary>
    public Task Push(string run, string body, string? key = null)
    {
        key ??= Guid.NewGuid().ToString();
        return Wait.Until(
            async () =>
            {
                using var response = await TryPush(run, body, key);
                var mayRetry =
                    response.StatusCode is HttpStatusCode.TooManyRequests or HttpStatusCode.ServiceUnavailable;
                Assert.True(
                    response.StatusCode == HttpStatusCode.OK || mayRetry,
                    await response.Content.ReadAsStringAsync()
                );
                return response.IsSuccessStatusCode;
            },
            () => $"a batch to be acknowledged. The log: {Log}"
        );
    }

    /// <summary>Returns the run's status once the condition holds for it.</summary>
    public async Task<JsonElement> RunWhen(string run, Func<JsonElement, bool> condition)
    {
        JsonElement status = default;
        await Wait.Until(
            async () =>
            {
                status = await Get($"/v1/runs/{run}");
                return condition(status);
            },
            () => $"run {run}, last seen as {status}. The log: {Log}"
        );
        return status;
    }

    /// <summary>A feed's history, once it has a point at so many votes.</summary>
    public async Task<JsonElement> HistoryAt(string run, long votes)
    {
        JsonElement history = default;
        await Wait.Until(
            async () =>
            {
                history = await Get($"/v1/runs/{run}/history");
                return history.Each("points").Any(point => point.Number("votes") == votes);
            },
            () => $"a point at {votes} votes in {history}"
        );
        return history;
    }

    public Task<JsonElement> Ended(string run) => RunWhen(run, status => status.Text("status") != "running");

    /// <summary>All of a run's samples so far, having checked that their numbers have no gap.</summary>
    public async Task<List<(string Item, int Epoch)>> Samples(string run)
    {
        var samples = new List<(string, int)>();
        var page = await Get($"/v1/runs/{run}/samples?limit={int.MaxValue}");
        foreach (var sample in page.Each("samples"))
        {
            samples.Add((sample.Text("item")!, sample.Whole("epoch")));
            Assert.Equal(samples.Count, sample.Whole("number"));
        }

        return samples;
    }

    public override void Dispose()
    {
        Http.Dispose();
        base.Dispose();
    }
}
