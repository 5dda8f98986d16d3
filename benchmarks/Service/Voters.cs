using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;

namespace DistributedSampler.ServiceBenchmarks;

/// <summary>
/// A thousand voters who open one poll's link at the same instant, on one node with SQLite. Each has a connection of
/// their own, and sends one answer a request. The first poll meets a node that has just started.
/// </summary>
internal static class Voters
{
    private const int Count = 1_000;
    private const int Items = 20;
    private const int Rounds = 3;

    public static async Task Measure(string program)
    {
        using var store = new Store();
        using var node = new Node([program], "--state", store.Path);
        await node.Ready();

        Console.WriteLine(
            "| Pause | Answers | Lost | Answers/s | Median | 99% of answers | 99% of all requests | Slowest | CPU a request | Close | Memory |"
        );
        foreach (var pause in new[] { 1.0, 0.0 })
        {
            for (var round = 0; round < Rounds; round++)
                await Hold(node, pause);
        }
    }

    /// <param name="node">The node.</param>
    /// <param name="pause">The mean seconds that a voter takes to decide.</param>
    private static async Task Hold(Node node, double pause)
    {
        var items = Enumerable.Range(0, Items).Select(item => $"{item}");
        using var created = await node.Http.PostAsJsonAsync("/v1/polls", new { items, winners = 3 });
        var link = await created.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonElement>();
        var run = created.Headers.Location!.ToString();
        var voters = Enumerable.Range(0, Count).Select(number => new Voter(node, link, number)).ToList();

        var cpuSeconds = node.CpuSeconds;
        var clock = Stopwatch.StartNew();
        await Task.WhenAll(voters.Select(voter => Task.Run(() => voter.Vote(pause))));
        var seconds = clock.Elapsed.TotalSeconds;
        cpuSeconds = node.CpuSeconds - cpuSeconds;
        voters.ForEach(voter => voter.Dispose());

        clock.Restart();
        using var closed = (await node.Http.PostAsync(run + "/close", content: null)).EnsureSuccessStatusCode();
        var closing = clock.Elapsed.TotalMilliseconds;
        var transcript = await node.Get(run + "/transcript");
        var stored = transcript
            .GetProperty("answers")
            .EnumerateArray()
            .Select(answer => $"{answer.GetProperty("id")} {answer.GetProperty("winner")}");
        var lost = voters.SelectMany(voter => voter.Acknowledged).Except(stored).Count();

        double[] answers = [.. voters.SelectMany(voter => voter.AnswerTimes).Order()];
        double[] all = [.. answers.Concat(voters.SelectMany(voter => voter.OtherTimes)).Order()];
        Console.WriteLine(
            $"| {pause} s | {answers.Length:N0} | {lost} | {answers.Length / seconds:N0} | {Below(answers, 0.5):F0} ms "
                + $"| {Below(answers, 0.99):F0} ms | {Below(all, 0.99):F0} ms | {all[^1]:F0} ms "
                + $"| {1e6 * cpuSeconds / all.Length:F0} µs | {closing:F0} ms | {node.Megabytes:F0} MB |"
        );
        if (lost > 0 || stored.Count() != answers.Length)
            throw new InvalidOperationException("The transcript differs from what the node acknowledged.");
    }

    private static double Below(double[] sorted, double share) => sorted[(int)Math.Ceiling(share * sorted.Length) - 1];

    /// <summary>Any refusal ends the benchmark. The times are in milliseconds.</summary>
    private sealed class Voter : IDisposable
    {
        private readonly HttpClient _http;
        private readonly Random _random;
        private readonly string _poll;

        public Voter(Node node, JsonElement link, int number)
        {
            _http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = node.Http.BaseAddress };
            _http.DefaultRequestHeaders.Add("Authorization", $"Bearer {link.GetProperty("vote_token")}");
            _http.DefaultRequestHeaders.Add("Voter", $"{number}");
            _random = new Random(number);
            _poll = link.GetProperty("id").GetString()!;
        }

        public List<string> Acknowledged { get; } = [];

        public List<double> AnswerTimes { get; } = [];

        public List<double> OtherTimes { get; } = [];

        /// <summary>One who pauses also looks whether the poll is still open, as the voters' page does.</summary>
        public async Task Vote(double pause)
        {
            await Call($"/v1/polls/{_poll}", body: null, OtherTimes);
            var dealt = JsonElement.Parse(await Look());
            foreach (var (index, question) in dealt.GetProperty("questions").EnumerateArray().Index())
            {
                await Task.Delay(TimeSpan.FromSeconds(pause * (0.5 + _random.NextDouble())));
                var id = question.GetProperty("id").GetString();
                var winner = Judges.WinnerOf(question, Items, _random);
                await Call(
                    $"/v1/runs/{_poll}/answers",
                    $$"""{"answers": [{"id": "{{id}}", "winner": "{{winner}}"}]}""",
                    AnswerTimes
                );
                Acknowledged.Add($"{id} {winner}");
                if (pause > 0 && index % 2 == 1)
                    await Look();
            }
        }

        public void Dispose() => _http.Dispose();

        private Task<byte[]> Look() => Call($"/v1/runs/{_poll}/questions", """{"count": 100}""", OtherTimes);

        private async Task<byte[]> Call(string path, string? body, List<double> times)
        {
            var start = Stopwatch.GetTimestamp();
            using var content = body is null ? null : new StringContent(body);
            using var response = await (content is null ? _http.GetAsync(path) : _http.PostAsync(path, content));
            var bytes = await response.EnsureSuccessStatusCode().Content.ReadAsByteArrayAsync();
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            return bytes;
        }
    }
}
