using System.Net;
using System.Text.Json;
using CsCheck;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Formats.Writers;
using DistributedSampler.Node.Application.Charts;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.Node.Tests.Service;

namespace DistributedSampler.Node.Tests.Browser;

/// <summary>The figures behind the charts.</summary>
[Collection(nameof(Chromium))]
public sealed class InsightTests(Chromium chromium)
{
    [Fact]
    public async Task The_route_counts_every_sample_and_finds_the_floor_and_a_broken_model()
    {
        var node = await chromium.Node();
        using var file = new StringContent(
            "winner,loser,count\nRöck,scissors,900\nscissors,Röck,100\nscissors,paper,900\n"
                + "paper,scissors,100\npaper,Röck,450\nRöck,paper,50\n"
        );
        using var created = await node.Http.PostAsync("/v1/uploads?seed=1", file);
        var run = created.Headers.Location!.OriginalString.Split('/')[^1];
        await node.Ended(run);
        var insight = await node.Get($"/v1/runs/{run}/insight?search=ROCK");
        var samples = await node.Samples(run);

        var row = insight.Each("rows").Single();
        Assert.Equal(samples.Count(sample => sample.Item == "Röck"), row.Whole("samples"));
        var shown = insight
            .Each("frequencies")
            .ToDictionary(group => group.Text("item")!, group => group.Whole("samples"));
        Assert.Equal(samples.CountBy(sample => sample.Item).OrderBy(item => item.Key), shown.OrderBy(item => item.Key));

        // Röck loses 550 of the 2,500 comparisons, the fewest.
        Assert.Equal("Röck", insight.GetProperty("bottlenecks")[0].GetString());
        Assert.Equal((1 - row.Real("probability")) * 2500 / 550, insight.Real("floor"), 1e-6);
        Assert.Equal(
            [1000, 1000, 500],
            insight.GetProperty("graph").Each("edges").Select(edge => edge.Whole("comparisons"))
        );
        Assert.True(insight.GetProperty("model").Flag("violated"));
        Assert.True(insight.Flag("final"));
        await OneNode.AssertProblem(
            await node.Http.GetAsync($"/v1/runs/{run}/insight?limit=1001"),
            HttpStatusCode.BadRequest,
            "limit",
            "1000"
        );
    }

    [Fact]
    public async Task A_run_that_is_seen_to_have_ended_has_all_its_samples_counted()
    {
        var node = await chromium.Node();
        for (var seed = 1; seed <= 20; seed++)
        {
            var run = await node.StartRun(
                new
                {
                    source = "sim:complete,items=4",
                    count = 50,
                    seed,
                }
            );

            // No pause between looks, so as to come in while the last commit is still under way.
            JsonElement insight;
            using var patience = new CancellationTokenSource(Wait.Patience);
            do insight = await node.Get($"/v1/runs/{run}/insight").WaitAsync(patience.Token);
            while (!insight.Flag("final"));
            Assert.Equal(50, insight.Each("rows").Sum(row => row.Whole("samples")));
        }
    }

    [Fact]
    public void Frequency_groups_cover_every_rank_once()
    {
        for (var seed = 1UL; seed <= 200; seed++)
        {
            var random = new PCG(1, seed);
            var count = 1 + (int)random.Next(60);
            var spread = Math.Pow(10, random.Next(5) - 1.0);
            ChartRow[] rows =
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(_ => spread * random.Next(1000) / 1000)
                    .OrderDescending()
                    .Select((log, place) => RowOf(place, log)),
            ];

            var groups = Frequency.Of(rows);
            Assert.Equal(Math.Min(12, count), groups.Length);
            Assert.Equal(
                rows.Select(row => row.Rank),
                groups.SelectMany(group => Enumerable.Range(group.FirstRank, group.LastRank - group.FirstRank + 1))
            );
            Assert.Equal(rows.Sum(row => row.Samples), groups.Sum(group => group.Samples));
            Assert.Equal(1, groups.Sum(group => group.Probability), 1e-9);
        }
    }

    private static ChartRow RowOf(int place, double logStrength)
    {
        var board = Leaderboard.Of(["item"], WinCounts.Empty);
        var standing = StandingBody.Of(board.Items[0], Scale.Log) with
        {
            Item = $"item{place}",
            Rank = place + 1,
            LogStrength = logStrength,
        };
        return new ChartRow(standing, samples: place);
    }

    [Fact]
    public void A_thinned_graph_keeps_the_one_rare_link_between_two_crowds()
    {
        var counts = new WinCountsBuilder();
        for (var first = 0; first < 60; first++)
        {
            for (var second = first + 1; second < (first < 30 ? 30 : 60); second++)
                counts.AddPair(first, second, 10 + first);
        }

        counts.AddPair(45, 7);
        var graph = ComparisonGraph.Of(
            counts.Build(60),
            [.. Enumerable.Range(0, 60).Select(item => new GraphNode($"item{item}", 1.0 / 60))],
            []
        );
        Assert.Equal((2 * 435) + 1, graph.Links);
        Assert.InRange(graph.Edges.Length, 59, 240);
        Assert.Contains(new GraphEdge(7, 45, 1), graph.Edges);
    }
}
