using System.Text.Json;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;
using NATS.Client.JetStream.Models;

namespace DistributedSampler.Node.Tests.Service;

/// <summary>A real node and a real broker, each of which gets killed.</summary>
public sealed class NatsTests : IAsyncLifetime, IDisposable
{
    private readonly TempFolder _folder = new();
    private NatsBroker _broker = null!;
    private NodeProcess _node = null!;

    [SkippableFact]
    public async Task Each_message_counts_once_and_each_sample_is_published_once_through_crashes_of_both()
    {
        await Start(
            new StreamConfig("LEFT", ["left"]),
            new StreamConfig("RIGHT", ["right"]),
            new StreamConfig("ONE", ["one"]),
            new StreamConfig("OUT", ["out"])
        );
        var adaptive = new Votes(1, 0.4, 0.3, 0.2, 0.1);
        var split = new Votes(2, 0.4, 0.3, 0.2, 0.1);
        var run = await _node.StartRun(
            new
            {
                source = "nats:ONE",
                items = adaptive.Items,
                seed = 1,
                publish = "out",
            }
        );
        var joined = await _node.StartRun(new { sources = (string[])["nats:LEFT", "nats:RIGHT"], items = split.Items });

        for (var message = 0; message < 300; message++)
        {
            if (message is 100 or 200)
            {
                await _node.RunWhen(run, status =>
                    Feed(status, "position") > message - 100 && PublishedCount(status) > 0
                );
                ServerProcess victim = message == 100 ? _node : _broker;
                victim.Kill();
                victim.Start();
            }

            await _broker.Publish("one", Votes.Csv(200, adaptive.NextAgainstChampion));
            if (message % 2 == 0)
                await _broker.Publish("left", split.Csv(5, 0, 1, 2));
            else
                await _broker.Publish("right", split.Csv(5, 2, 3));
        }

        foreach (var (votes, id, total) in new[] { (adaptive, run, 60_000), (split, joined, 1500) })
        {
            await _node.RunWhen(id, status => Votes.Count(status, "read") >= total);
            await _node.Send(HttpMethod.Post, $"/v1/runs/{id}/close");
            var ended = await _node.Ended(id);
            Votes.AssertAccountsAddUp(ended, total);
            votes.AssertCountedOnceIn(await _node.Get($"/v1/runs/{id}/estimate"));
            Assert.Equal((0, 0), (Feed(ended, "lost"), Feed(ended, "malformed")));
        }

        var samples = await _node.Samples(run);
        adaptive.AssertFollowedBy(samples.Select(sample => sample.Item), atLeast: 2000);
        await _node.RunWhen(run, status => PublishedCount(status) == samples.Count);
        Assert.Equal(samples.Select((sample, i) => (i + 1, sample.Item)), await Published());
    }

    [SkippableFact]
    public async Task Malformed_lost_and_replaced_messages_are_shown_and_the_run_goes_on()
    {
        const string Vote = """{"winner": "a", "loser": "b"}""";
        var stream = new StreamConfig("VOTES", ["votes"]) { MaxMsgs = 10 };
        await Start();
        var early = await _node.StartRun(new { source = "nats:VOTES" });
        await _node.RunWhen(early, status =>
            FirstFeed(status).Text("problem")?.Contains("stream not found", StringComparison.Ordinal) == true
        );
        await _node.Send(HttpMethod.Post, $"/v1/runs/{early}/cancel");

        await _broker.JetStream.CreateStreamAsync(stream);
        for (var message = 1; message <= 25; message++)
        {
            var body = message switch
            {
                19 => "",
                20 => """{"winner": "a"}""",
                _ => Vote,
            };
            await _broker.Publish("votes", body);
        }

        var run = await _node.StartRun(new { source = "nats:VOTES" });
        var read = await _node.RunWhen(run, status => Feed(status, "position") == 25);
        Assert.Equal((8, 2, 15), (Votes.Count(read, "read"), Feed(read, "malformed"), Feed(read, "lost")));
        Assert.StartsWith("Sequence 20:", FirstFeed(read).Text("last_malformed"), StringComparison.Ordinal);

        await _broker.JetStream.DeleteStreamAsync("VOTES");
        await _broker.JetStream.CreateStreamAsync(stream);
        for (var message = 1; message <= 3; message++)
            await _broker.Publish("votes", Vote);
        await _node.RunWhen(run, status => Votes.Count(status, "read") == 11 && Feed(status, "position") == 3);
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => await (_broker?.DisposeAsync() ?? ValueTask.CompletedTask);

    public void Dispose()
    {
        _node?.Dispose();
        _folder.Dispose();
    }

    private static JsonElement FirstFeed(JsonElement status) => status.GetProperty("feeds")[0];

    private static int PublishedCount(JsonElement status) => status.GetProperty("publish").Whole("published");

    private static long Feed(JsonElement status, string field) => status.Each("feeds").Sum(feed => feed.Number(field));

    private async Task Start(params StreamConfig[] streams)
    {
        _broker = new NatsBroker(_folder["nats"]);
        _node = NodeProcess.Launch(_folder["state"], "--workers", "1", "--nats", _broker.Server.Url);
        await _broker.Ready();
        foreach (var stream in streams)
            await _broker.JetStream.CreateStreamAsync(stream);
        await _node.Ready();
    }

    private async Task<IEnumerable<(int, string)>> Published()
    {
        var samples = (await _broker.Messages("OUT")).Select(message => JsonElement.Parse(message));
        return samples.Select(sample => (sample.Whole("number"), sample.Text("item")!));
    }
}
