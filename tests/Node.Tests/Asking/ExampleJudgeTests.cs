using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Text.Json;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Asking;

/// <summary>examples/openai_judge.py against a mock chat endpoint on loopback.</summary>
public sealed class ExampleJudgeTests : IDisposable
{
    private const string Script = "examples/openai_judge.py";

    private readonly TempFolder _folder = new();
    private readonly HttpListener _endpoint = new();
    private readonly string _address = $"http://127.0.0.1:{ServerProcess.FreePort()}/";
    private readonly ConcurrentQueue<Call> _calls = new();

    [SkippableFact]
    public void It_backs_off_from_errors_asks_again_after_an_unclear_reply_and_gives_the_models_favourite()
    {
        var run = Ask(
            (number, candidates) =>
                number switch
                {
                    0 => (429, ""),
                    1 or 2 => (503, ""),
                    3 => (200, "The first is good, but so is the second."),
                    _ => (
                        200,
                        candidates.Text("first")!.Length > candidates.Text("second")!.Length ? "First." : "**second**"
                    ),
                }
        );

        Assert.Equal(["long"], run.Expect(0).Lines);
        var calls = _calls.ToArray();
        Assert.All(calls, call =>
            Assert.Equal(
                ("/v1/chat/completions", "Bearer test-key", "mock"),
                (call.Path, call.Key, call.Body.Text("model"))
            )
        );
        Assert.Single(calls[..5].DistinctBy(call => call.Body.GetRawText()));

        // Retry-After asks for a second. The judge's own pauses are then at least 0.1 s and 0.2 s.
        double[] leastPauses = [1, 0.1, 0.2];
        Assert.All(leastPauses.Index(), least =>
            Assert.True((calls[least.Index + 1].At - calls[least.Index].At).TotalSeconds >= least.Item)
        );
    }

    [SkippableTheory]
    [InlineData(401, 1, "answered 401")]
    [InlineData(302, 1, "answered 302")]
    [InlineData(500, 5, "after 5 tries")]
    public void A_lasting_error_ends_the_run_and_makes_up_no_answer(int status, int calls, string cause)
    {
        Ask((_, _) => (status, "")).Expect(1).Says(cause).Says("Questions: 0 answered");

        Assert.Equal(calls, _calls.Count);
    }

    [SkippableFact]
    public void It_has_no_default_host()
    {
        var start = Tool.StartInfo("python3", Script, "--model", "mock");
        start.Environment.Remove("OPENAI_BASE_URL");

        Dsampler.Run(start).Expect(2).Says("give --base-url");
    }

    public void Dispose()
    {
        _endpoint.Close();
        _folder.Dispose();
    }

    private Dsampler.Outcome Ask(Func<int, JsonElement, (int Status, string Reply)> respond)
    {
        var judge = Judges.Python(Script, "--base-url", _address + "v1", "--model", "mock", "--pause", "0.05");
        _endpoint.Prefixes.Add(_address);
        _endpoint.Start();
        _ = Task.Run(() => Serve(respond));

        var items = _folder.Write("items.csv", "name,text\nshort,a\nmiddle,ab\nlong,abc\n");
        var start = Dsampler.StartInfo("ask", items, "--seed", "1", "--judge", judge);
        start.Environment["OPENAI_API_KEY"] = "test-key";
        start.Environment["no_proxy"] = "127.0.0.1";
        return Dsampler.Run(start);
    }

    /// <summary>Ends, with an exception that nobody sees, when the endpoint is closed.</summary>
    private async Task Serve(Func<int, JsonElement, (int Status, string Reply)> respond)
    {
        var clock = Stopwatch.StartNew();
        for (var number = 0; ; number++)
        {
            var context = await _endpoint.GetContextAsync();
            var request = context.Request;
            var body = await JsonSerializer.DeserializeAsync<JsonElement>(request.InputStream);
            _calls.Enqueue(new Call(request.RawUrl, request.Headers["Authorization"], body, clock.Elapsed));

            var (status, content) = respond(number, JsonElement.Parse(body.Each("messages").Last().Text("content")!));
            context.Response.StatusCode = status;
            context.Response.Headers["Location"] = _address + "elsewhere";
            if (status == 429)
                context.Response.Headers["Retry-After"] = "1";
            var completion = new { choices = new[] { new { message = new { content } } } };
            context.Response.Close(JsonSerializer.SerializeToUtf8Bytes(completion), willBlock: true);
        }
    }

    private sealed record Call(string? Path, string? Key, JsonElement Body, TimeSpan At);
}
