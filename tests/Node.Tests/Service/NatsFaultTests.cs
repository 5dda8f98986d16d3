using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using DistributedSampler.Actors.Sources.Nats;
using DistributedSampler.Node.Tests.Cluster;
using DistributedSampler.Node.Tests.Servers;
using NATS.Client.JetStream.Models;

namespace DistributedSampler.Node.Tests.Service;

/// <summary>Whatever befalls a stream, its messages are read, or the run says that they were not.</summary>
public sealed class NatsFaultTests(SecuredNats nats) : IClassFixture<SecuredNats>
{
    private const string Vote = """{"winner": "a", "loser": "b"}""";

    private NodeProcess Node => nats.Node;

    private NatsBroker Broker => nats.Broker;

    [SkippableFact]
    public async Task A_message_of_10_MB_is_read_in_its_turn()
    {
        await Create("LARGE");
        var row = $"{new string('a', 500)},{new string('b', 500)}\n";
        await Broker.Publish("LARGE", Vote);
        await Broker.Publish("LARGE", "winner,loser\n" + string.Concat(Enumerable.Repeat(row, 10_000)));
        await Broker.Publish("LARGE", Vote);

        var status = await Read(await Follow("LARGE"), position: 3);

        Assert.Equal(10_002, Votes.Count(status, "read"));
    }

    [SkippableTheory]
    [InlineData(2)]
    [InlineData(9)]
    public async Task After_a_rollback_each_new_message_counts_once(int newMessages)
    {
        var stream = $"BACK{newMessages}";
        var folder = nats.Folder[$"nats/jetstream/$G/streams/{stream}"];
        await Create(stream);
        await Broker.Publish(stream, Vote, times: 3);
        await RestartBroker(() => Tool.Run("cp", "-r", folder, nats.Folder[stream]));
        await Broker.Publish(stream, Vote, times: 4);
        var run = await Follow(stream);
        await Read(run, position: 7);

        await WhileNodeIsFrozen(async () =>
        {
            await RestartBroker(() =>
            {
                Directory.Delete(folder, recursive: true);
                Directory.Move(nats.Folder[stream], folder);
            });
            await Broker.Publish(stream, Vote, newMessages);
        });

        var ended = await Close(run);
        Assert.Equal(
            (7 + newMessages, 0, 1),
            (Votes.Count(ended, "read"), Feed(ended, "lost"), Feed(ended, "rewinds"))
        );
        Assert.Equal(1, await TestCluster.Metric(Node, "dsampler_feed_rewinds_total", run));
        await Logged($"Run {run}, nats:{stream}: it was rolled back or made anew, and is read on from sequence 4.");
    }

    [SkippableTheory]
    [InlineData(5)]
    [InlineData(20)]
    public async Task What_a_stream_made_anew_drops_unread_counts_as_lost(int newMessages)
    {
        var stream = $"ANEW{newMessages}";
        await Create(stream);
        await Broker.Publish(stream, Vote, times: 7);
        var run = await Follow(stream);
        await Read(run, position: 7);

        await WhileNodeIsFrozen(async () =>
        {
            await Broker.JetStream.DeleteStreamAsync(stream);
            await Broker.JetStream.CreateStreamAsync(new StreamConfig(stream, [stream]) { MaxMsgs = 3 });
            await Broker.Publish(stream, Vote, newMessages);
        });

        var ended = await Close(run);
        Assert.Equal((10, newMessages - 3), (Votes.Count(ended, "read"), Feed(ended, "lost")));
        await Logged($"Run {run}, nats:{stream}: {newMessages - 3} messages were lost");
    }

    [SkippableFact]
    public async Task Closing_reads_all_that_was_published_before_and_nothing_after()
    {
        await Create("CLOSE");
        await Broker.Publish("CLOSE", Vote, times: 30_000);
        var run = await Follow("CLOSE");

        var closed = await Node.Send(HttpMethod.Post, $"/v1/runs/{run}/close");
        await Broker.Publish("CLOSE", Vote, times: 5);
        using var pushed = await Node.TryPush(run, Vote);

        Assert.True(closed.GetProperty("closed").GetBoolean());
        Assert.Equal(HttpStatusCode.Conflict, pushed.StatusCode);
        var ended = await Node.Ended(run);
        Assert.Equal((30_000, 0), (Votes.Count(ended, "read"), Feed(ended, "lost")));
    }

    [SkippableFact]
    public async Task A_run_closed_during_an_outage_says_so_and_waits_for_its_messages()
    {
        await Create("OUTAGE");
        await Broker.Publish("OUTAGE", Vote, times: 5);
        await StopBroker();
        string run;
        try
        {
            run = await Follow("OUTAGE");
            await Node.Send(HttpMethod.Post, $"/v1/runs/{run}/close");
            await Logged($"Run {run} cannot read nats:OUTAGE. The NATS server cannot be reached.");
            Assert.Equal(1, await TestCluster.Metric(Node, "dsampler_feed_problems", run));
            Node.Kill();
            Node.Start();
        }
        finally
        {
            Broker.Start();
        }

        Assert.Equal(5, Votes.Count(await Node.Ended(run), "read"));
        Assert.DoesNotContain(SecuredNats.Password, Node.Log, StringComparison.Ordinal);
    }

    [SkippableFact]
    public async Task A_run_under_the_key_of_a_deleted_one_has_its_own_samples_published()
    {
        await Create("AGAIN");
        var settings = new
        {
            source = "sim:complete,items=4",
            count = 5,
            publish = "AGAIN",
        };
        for (var life = 1; life <= 2; life++)
        {
            using var start = new HttpRequestMessage(HttpMethod.Post, "/v1/runs")
            {
                Content = JsonContent.Create(settings),
            };
            start.Headers.Add("Idempotency-Key", "again");
            using var started = await Node.Http.SendAsync(start);
            var run = (await started.Content.ReadFromJsonAsync<JsonElement>()).Text("id")!;
            await Node.RunWhen(run, status => status.GetProperty("publish").Whole("published") == 5);
            await Node.Ended(run);
            (await Node.Http.DeleteAsync($"/v1/runs/{run}")).EnsureSuccessStatusCode();

            Assert.Equal(5 * life, (await Broker.Messages("AGAIN")).Count);
        }
    }

    [SkippableTheory]
    [InlineData(StreamConfigRetention.Interest, "interest retention")]
    [InlineData(StreamConfigRetention.Workqueue, "workqueue retention")]
    public async Task A_stream_that_removes_what_it_delivers_is_refused(StreamConfigRetention retention, string cause)
    {
        await nats.Start();
        var stream = $"{retention}";
        var early = await Follow(stream);
        await Broker.JetStream.CreateStreamAsync(new StreamConfig(stream, [stream]) { Retention = retention });

        using var late = await Node.Http.PostAsJsonAsync("/v1/runs", new { source = $"nats:{stream}" });

        await OneNode.AssertProblem(late, HttpStatusCode.BadRequest, cause, "limits retention");
        await Logged($"Run {early} cannot read nats:{stream}. The stream {stream} has {cause}");
        await Close(early);
    }

    [SkippableFact]
    public async Task The_readers_warnings_and_errors_reach_the_status_the_log_and_the_metrics()
    {
        await Create("DOUBT");
        await Broker.Publish("DOUBT", "winner,loser\nTea,coffee\ntea,coffee\n");
        await Broker.Publish("DOUBT", "one,two,three\nx,y,z\n\"");
        var run = await Follow("DOUBT");

        var status = await Read(run, position: 2);

        Assert.Equal((2, 1, 1), (Votes.Count(status, "read"), Feed(status, "doubtful"), Feed(status, "malformed")));
        Assert.Matches("^Sequence 1: .* differ only in case", status.GetProperty("feeds")[0].Text("last_warning"));
        Assert.Equal(1, await TestCluster.Metric(Node, "dsampler_messages_doubtful_total", run));
        await Logged($"Run {run}, nats:DOUBT: 1 message was taken, but perhaps not read as meant. Sequence 1:");
        await Logged($"Run {run}, nats:DOUBT: 1 message was left out as malformed. Sequence 2:");
    }

    [SkippableFact]
    public async Task Samples_that_no_stream_takes_are_logged_and_counted_until_one_does()
    {
        await nats.Start();
        var run = await Node.StartRun(
            new
            {
                source = "sim:complete,items=4",
                count = 5,
                publish = "LATE",
            }
        );
        await Node.Ended(run);
        await Logged($"Run {run} cannot publish to LATE. No JetStream stream listens on the subject.");
        Assert.Equal(5, await TestCluster.Metric(Node, "dsampler_samples_unpublished", run));

        await Create("LATE");

        await Logged($"Run {run} publishes again.");
    }

    [SkippableFact]
    public async Task Each_way_to_fail_to_connect_has_its_own_message()
    {
        await nats.Start();
        var good = Broker.Server;
        var other = new Credentials(nats.Folder["other"]);
        await using var plain = new NatsBroker(nats.Folder["plain"]);
        await plain.Ready();
        NatsServer With(string old, string now) =>
            good with
            {
                Url = good.Url.Replace(old, now, StringComparison.Ordinal),
            };
        (NatsServer Server, string Cause)[] cases =
        [
            (With("node:", "nobody:"), "refuses this node's credentials"),
            (With("node:", "guest:"), "denies this node a subject"),
            (plain.Server with { CredentialsFile = other["token"] }, "credentials file cannot be read"),
            (good with { AuthorityFile = null }, "does not trust its certificate"),
            (good with { AuthorityFile = other["ca.pem"] }, "does not trust its certificate"),
            (good with { CertificateFile = null, KeyFile = null }, "asks for a client certificate"),
            (good with { CertificateFile = other["node.pem"], KeyFile = other["node.key"] }, "a client certificate"),
            (good with { Url = plain.Server.Url }, "offers no TLS"),
            (good with { Url = $"nats://node:{SecuredNats.Password}@127.0.0.1:{ServerProcess.FreePort()}" }, "reached"),
        ];

        var problems = await Task.WhenAll(
            cases.Select(wrong =>
                NatsLink.Try(wrong.Server, (client, stop) => NatsStreams.Find(client, "A", stop), default)
            )
        );

        Assert.All(cases, (wrong, i) => Assert.Contains(wrong.Cause, problems[i], StringComparison.Ordinal));
        Assert.DoesNotContain(SecuredNats.Password, string.Concat(problems), StringComparison.Ordinal);
    }

    private static int Feed(JsonElement status, string field) => status.GetProperty("feeds")[0].Whole(field);

    private async Task Create(string stream)
    {
        await nats.Start();
        await Broker.Ready();
        await Broker.JetStream.CreateStreamAsync(new StreamConfig(stream, [stream]));
    }

    private Task<string> Follow(string stream) => Node.StartRun(new { source = $"nats:{stream}" });

    private Task<JsonElement> Read(string run, int position) =>
        Node.RunWhen(run, status => Feed(status, "position") == position);

    private async Task<JsonElement> Close(string run)
    {
        await Node.Send(HttpMethod.Post, $"/v1/runs/{run}/close");
        return await Node.Ended(run);
    }

    private Task Logged(string line) =>
        Wait.Until(() => Node.Log.Contains(line, StringComparison.Ordinal), () => $"'{line}' in {Node.Log}");

    private async Task StopBroker()
    {
        Broker.Signal("INT");
        await Broker.Exited();
    }

    private async Task RestartBroker(Action meanwhile)
    {
        await StopBroker();
        meanwhile();
        Broker.Start();
        await Broker.Ready();
    }

    private async Task WhileNodeIsFrozen(Func<Task> change)
    {
        Node.Signal("STOP");
        try
        {
            await change();
        }
        finally
        {
            Node.Signal("CONT");
        }
    }
}
