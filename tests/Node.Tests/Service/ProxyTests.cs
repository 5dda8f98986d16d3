using System.Net;
using System.Text.Json;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Service;

/// <summary>A node without a token behind a real nginx, and the headers that a browser adds for a page.</summary>
[Collection(nameof(OneNode))]
public sealed class ProxyTests(OneNode shared)
{
    private const string Runs = "/dsampler/v1/runs";
    private const string SameOrigin = "Sec-Fetch-Site: same-origin";

    public static TheoryData<string> Setups =>
        [
            "",
            "proxy_set_header Host $host;",
            "proxy_http_version 1.1; proxy_set_header X-Forwarded-Host $http_host;",
            "proxy_http_version 1.1; proxy_set_header X-Forwarded-Prefix /dsampler;",
        ];

    [SkippableTheory]
    [MemberData(nameof(Setups))]
    public async Task The_nodes_own_page_starts_a_run_and_finds_it_under_the_prefix(string setup)
    {
        using var nginx = await Proxy(shared.Node, setup);
        const string Table = "winner,loser\na,b\nb,a\n";
        foreach (var (route, body) in new[] { (Runs, "{}"), (Runs + "/", "{}"), ("/dsampler/v1/uploads", Table) })
        {
            using var created = await Post(nginx.Http, route, body, $"Origin: {nginx.Url}", SameOrigin);
            Assert.Equal(HttpStatusCode.Created, created.StatusCode);
            var id = JsonElement.Parse(await created.Content.ReadAsStringAsync()).Text("id");
            var location = new Uri(new Uri(nginx.Url + route), created.Headers.Location!);
            Assert.Equal($"{nginx.Url}{Runs}/{id}", location.ToString());
            Assert.Equal(id, JsonElement.Parse(await nginx.Http.GetStringAsync(location)).Text("id"));
        }

        var schemaUrl = new Uri($"{nginx.Url}/dsampler{ApiContract.DocumentPath}");
        var server = JsonElement.Parse(await nginx.Http.GetStringAsync(schemaUrl)).Each("servers").Single();
        Assert.Equal($"{nginx.Url}/dsampler", new Uri(schemaUrl, server.Text("url")).ToString().TrimEnd('/'));
    }

    [SkippableTheory]
    [MemberData(nameof(Setups))]
    public async Task A_foreign_page_is_still_refused(string setup)
    {
        using var nginx = await Proxy(shared.Node, setup);
        var rebound = $"rebound.example:{nginx.Port}";
        string[][] pages =
        [
            ["Origin: https://page.example"],
            ["Origin: https://page.example", "Sec-Fetch-Site: cross-site"],
            ["Origin: https://page.example", "X-Forwarded-Host: page.example", "X-Forwarded-Proto: https"],
            ["Origin: http://127.0.0.1:1"],
            ["Origin: http://127.0.0.1:1", "Sec-Fetch-Site: same-site"],
            ["Origin: null", SameOrigin],
            [$"Origin: http://{rebound}", $"Host: {rebound}", $"X-Forwarded-Host: {rebound}"],
            [$"Origin: http://{rebound}", $"Host: {rebound}", SameOrigin],
        ];
        foreach (var page in pages)
            await OneNode.AssertProblem(await Post(nginx.Http, Runs, "{}", page), HttpStatusCode.Forbidden);
    }

    [SkippableFact]
    public async Task The_public_url_admits_its_own_name_and_no_other()
    {
        using var state = new TempFolder();
        using var node = NodeProcess.Launch(state.Path, "--public-url", "http://tools.example/dsampler/");
        using var nginx = new NginxServer(NginxServer.Shipped(node));
        await Task.WhenAll(node.Ready(), nginx.Start());
        Task<HttpResponseMessage> From(string origin, string host) =>
            Post(nginx.Http, Runs, "{}", $"Origin: {origin}", $"Host: {host}");

        Assert.Equal(HttpStatusCode.Created, (await From("http://tools.example", "tools.example")).StatusCode);
        await OneNode.AssertProblem(await From("http://tools.example:81", "tools.example"), HttpStatusCode.Forbidden);
        await OneNode.AssertProblem(await From("http://other.example", "other.example"), HttpStatusCode.Forbidden);
    }

    [SkippableFact]
    public async Task The_shipped_settings_pass_the_client_a_large_upload_and_events_as_they_come()
    {
        using var nginx = new NginxServer(NginxServer.Shipped(shared.Node));
        await nginx.Start();
        var votes = new Votes(1, 0.5, 0.3, 0.2);
        using var uploaded = await Post(nginx.Http, "/dsampler/v1/uploads?count=1", votes.Csv(100_000));
        Assert.Equal(HttpStatusCode.Created, uploaded.StatusCode);

        var run = Dsampler.Run("runs", "start", "push", "--server", $"{nginx.Url}/dsampler").Expect(0).Lines[0];
        await shared.Node.Push(run, votes.Csv(2000));
        nginx.Http.DefaultRequestHeaders.Accept.ParseAdd("text/event-stream");
        using var events = new StreamReader(await nginx.Http.GetStreamAsync($"{Runs}/{run}/samples"));
        using var patience = new CancellationTokenSource(Wait.Patience);
        while (await events.ReadLineAsync(patience.Token) is var line and not "id: 1")
            Assert.NotNull(line);
    }

    [Theory]
    [InlineData("//page.example")]
    [InlineData("https://page.example")]
    [InlineData("/\\page.example")]
    public async Task A_prefix_cannot_name_another_host(string prefix)
    {
        using var created = await Post(shared.Node.Http, "/v1/runs", "{}", $"X-Forwarded-Prefix: {prefix}");
        Assert.StartsWith("/v1/runs/", created.Headers.Location!.OriginalString, StringComparison.Ordinal);
    }

    private static async Task<NginxServer> Proxy(NodeProcess node, string setup)
    {
        var nginx = new NginxServer($"location /dsampler/ {{ proxy_pass {node.Url}/; {setup} }}");
        await nginx.Start();
        return nginx;
    }

    private static Task<HttpResponseMessage> Post(HttpClient http, string path, string body, params string[] headers)
    {
        var request = new HttpRequestMessage(HttpMethod.Post, path) { Content = new StringContent(body) };
        foreach (var header in headers.Select(header => header.Split(": ")))
            request.Headers.Add(header[0], header[1]);
        return http.SendAsync(request);
    }
}
