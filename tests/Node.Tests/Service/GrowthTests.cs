using DistributedSampler.Actors;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Node.Hosting;

namespace DistributedSampler.Node.Tests.Service;

/// <summary>What a node does at its limits. The service benchmarks measure its memory there.</summary>
[Collection(nameof(OneNode))]
public sealed class GrowthTests(OneNode shared)
{
    [Fact]
    public async Task A_feed_of_distinct_sets_is_condensed_and_its_estimate_still_counts_every_win()
    {
        const int Rows = 45_000;
        var votes = new Simulator(SimulationSpec.Parse("sim:complete,items=200,set=100"), seed: 1);
        var run = await shared.Node.StartRun(new { items = votes.Items });
        for (var start = 0; start < Rows; start += Rows / 3)
        {
            var block = votes.Read(start, Rows / 3);
            var sets = Enumerable
                .Range(0, block.Count)
                .Select(row => block[row].ToArray().Select(id => votes.Items[id]));
            var lines = sets.Select(set => $"{set.First()},{string.Join('|', set)}\n");
            await shared.Node.Push(run, "choice,set\n" + string.Concat(lines));
        }

        var estimate = await shared.Node.Get($"/v1/runs/{run}/estimate");
        await shared.Node.Send(HttpMethod.Post, $"/v1/runs/{run}/cancel");

        Assert.Equal(Rows, estimate.Each("items").Sum(item => item.Real("wins")));
        Assert.Contains("shared among its losers", Assert.Single(estimate.Texts("notes")), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_estimate_of_a_simulation_says_how_many_comparisons_it_leaves_out()
    {
        var run = await shared.Node.StartRun(
            new
            {
                source = "sim:complete,items=20",
                budget = 400_000,
                seed = 1,
            }
        );
        var read = Votes.Count(await shared.Node.Ended(run), "read");

        var estimate = await shared.Node.Get($"/v1/runs/{run}/estimate");

        var leftOut = read - estimate.Each("items").Sum(item => item.Real("wins"));
        var note = Assert.Single(estimate.Texts("notes"));
        Assert.StartsWith($"This leaves out {leftOut:N0} of the {read:N0}", note, StringComparison.Ordinal);
    }

    [Fact]
    public void Metrics_show_the_runs_of_the_moment_however_many_there_were_or_are()
    {
        var board = new RunBoard();
        var spec = new RunSpec("", new RunSettings(Method.Cftp, 1), InputKind.Feed, [RunSpec.Pushed], 0);
        var feed = spec.FirstFeed(new RunInput(0, 0, 0, Closed: false));
        string[] ShowRuns(int first)
        {
            foreach (var run in board.Views)
                board.Remove(run.Spec.Id);
            foreach (var id in Enumerable.Range(first, 2_500))
                board.Show(new RunView(spec with { Id = $"{id}" }, feed, new() { SampleCount = id }, new Outbox()));
            var lines = NodeMetrics.PageOf(board).Split('\n');
            return [.. lines.Where(line => line.StartsWith("dsampler_samples_total{", StringComparison.Ordinal))];
        }

        ShowRuns(first: 1);
        var series = ShowRuns(first: 2_501);

        Assert.Equal(2_500, series.Length);
        Assert.Contains(series, line => line.EndsWith("run=\"5000\"} 5000", StringComparison.Ordinal));
    }
}
