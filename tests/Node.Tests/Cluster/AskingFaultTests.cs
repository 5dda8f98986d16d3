using System.Collections.Concurrent;
using System.Net;
using System.Text.Json;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Node.Tests.Polls;
using DistributedSampler.Node.Tests.Servers;

namespace DistributedSampler.Node.Tests.Cluster;

[Collection(nameof(Alone))]
public sealed class AskingFaultTests
{
    private const int Items = 12;

    private readonly ConcurrentDictionary<string, object> _acknowledged = new();
    private int _tries;

    /// <summary>The run has no end in reach, so it cannot finish before a fault comes. A poll shares the faults.</summary>
    [SkippableFact]
    public async Task Answers_outlast_a_killed_owner_and_a_crash_of_PostgreSQL_and_each_counts_once()
    {
        using var postgres = new PostgresServer();
        await postgres.Start();
        using var cluster = new TestCluster(TestCluster.OnLoopback(3));
        for (var node = 0; node < 3; node++)
            cluster.Add(postgres.UrlFor());
        await cluster.Formed();
        var items = HttpJudge.Items(Items);
        var run = await cluster
            .Nodes[0]
            .StartRun(
                new
                {
                    source = "ask",
                    items,
                    count = 1_000_000,
                    seed = 9,
                }
            );

        // The run cannot go on without this question, which a slow judge holds while its owner is killed.
        var owner = await cluster.SupervisorOf(run);
        var survivors = cluster.Without(owner);
        var held = Assert.Single(await survivors[0].Borrow(run, 1, timeout: 600));
        var voter = await VoterOfPollOn(owner, cluster) with { Node = survivors[0] };
        await voter.Vote(count: 4);
        owner.Kill();
        var receipt = await Acknowledge(cluster, run, [held]);
        Assert.Equal(0, receipt.Whole("late"));
        var pairsLeft = await OnAnyNode(cluster, node => (voter with { Node = node }).Questions());
        await OnAnyNode(cluster, node => (voter with { Node = node }).Answer(pairsLeft));
        owner.Start();
        await cluster.Formed();

        using var stop = new CancellationTokenSource();
        var judges = Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Judge(cluster, run, stop.Token)));
        await cluster.Advance(owner, run);
        foreach (var node in cluster.Nodes)
            node.Kill();
        await postgres.Crash();
        await postgres.Start();
        foreach (var node in cluster.Nodes)
            node.Start();
        await cluster.Formed();
        await cluster.Advance(owner, run);
        await stop.CancelAsync();
        await judges;

        var repeat = await owner.Answer(run, _acknowledged.Values);
        var ended = await owner.Send(HttpMethod.Post, $"/v1/runs/{run}/cancel");
        Assert.Equal(_acknowledged.Count, repeat.Whole("repeated"));
        Votes.AssertAccountsAddUp(ended, _acknowledged.Count);
        var samples = (await survivors[1].VerifiedTranscript(run)).Samples;
        Assert.Equal(HttpJudge.Expected(new AskSettings(Items, 9) { Count = samples.Count }), samples);
        await voter.Node.RunWhen(voter.Poll, poll => poll.Text("paused") is null);
        await AssertPollIsWhole(voter with { Node = survivors[1] });
    }

    /// <summary>A run's id decides its node, so about one poll in three will do.</summary>
    private static async Task<HttpVoter> VoterOfPollOn(NodeProcess owner, TestCluster cluster)
    {
        var items = HttpJudge.Items(Items).Select(name => new { name, picture = PollApiTests.PngUrl });
        while (true)
        {
            var voter = await HttpVoter.OfNewPoll(owner, new { items });
            if (await cluster.SupervisorOf(voter.Poll) == owner)
                return voter;
        }
    }

    private static async Task AssertPollIsWhole(HttpVoter voter)
    {
        var picture = await voter.Try(HttpMethod.Get, $"/v1/polls/{voter.Poll}/pictures/1");
        var closed = await voter.Close();
        await HttpVoter.Finish([voter]);

        Assert.Equal(PollApiTests.Png, Convert.ToBase64String(await picture.Content.ReadAsByteArrayAsync()));
        Assert.Equal((Items, 1), (closed.At("poll").Whole("votes"), closed.At("poll").Whole("finished")));
        Assert.Single((await voter.Node.VerifiedTranscript(voter.Poll)).Samples);
    }

    private async Task Judge(TestCluster cluster, string run, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            var questions = await OnAnyNode(cluster, node => node.Borrow(run, 4, timeout: 2));
            await Acknowledge(cluster, run, questions);
            await Task.Delay(100, CancellationToken.None);
        }
    }

    private async Task<JsonElement> Acknowledge(TestCluster cluster, string run, List<JsonElement> questions)
    {
        var receipt = await OnAnyNode(cluster, node => node.Answer(run, questions.Select(HttpJudge.AnswerTo)));
        foreach (var question in questions)
            Assert.True(
                _acknowledged.TryAdd(question.Text("id")!, HttpJudge.AnswerTo(question)),
                "An id was lent twice."
            );
        return receipt;
    }

    /// <summary>Tries one node after another, for as long as they are down or answer 503.</summary>
    private async Task<T> OnAnyNode<T>(TestCluster cluster, Func<NodeProcess, Task<T>> send)
    {
        T reply = default!;
        async Task<bool> Try()
        {
            try
            {
                reply = await send(cluster.Nodes[Interlocked.Increment(ref _tries) % cluster.Nodes.Count]);
                return true;
            }
            catch (HttpRequestException error)
            {
                Assert.True(error.StatusCode is null or HttpStatusCode.ServiceUnavailable, error.Message);
                return false;
            }
        }

        await cluster.Until(Try, "a node to answer");
        return reply;
    }
}
