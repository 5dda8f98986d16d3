using System.Globalization;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Formats.Tests;

/// <summary>Real files against log-strengths from choix 0.4.1 and standard errors from BradleyTerry2 1.1-2.</summary>
public sealed class ReferenceTests
{
    [SkippableTheory]
    [InlineData("food.csv", true)]
    [InlineData("llmfao.csv", true)]
    [InlineData("citations.csv", true)]
    [InlineData("arena_counts.csv", false)]
    [InlineData("international_results.csv", false)]
    [InlineData("SFwork.csv", false)]
    [InlineData("cities.soi", false)]
    public void The_core_is_within_a_millionth_of_the_reference(string file, bool hasErrors)
    {
        var expected = File.ReadLines(Needs.DataFile(Path.ChangeExtension(file, ".expected.csv")))
            .Skip(1)
            .Select(line => line.Split(','))
            .ToDictionary(cells => cells[0]);

        var board = Fitting.Of(File.ReadAllText(Needs.DataFile(file)), new LeaderboardOptions { Core = true });

        Assert.True(board.Converged);
        Assert.Equal(expected.Keys.Order(), board.Items.Select(line => line.Item).Order());
        foreach (var line in board.Items)
        {
            Assert.Equal(double.Parse(expected[line.Item][1], CultureInfo.InvariantCulture), line.LogStrength, 1e-6);
            if (hasErrors)
                Assert.Equal(
                    double.Parse(expected[line.Item][2], CultureInfo.InvariantCulture),
                    line.StandardError,
                    1e-6
                );
        }
    }

    [SkippableFact]
    public void By_default_every_football_team_is_listed_and_one_win_does_not_top_the_table()
    {
        var board = Fitting.Of(File.ReadAllText(Needs.DataFile("international_results.csv")));

        Assert.True(board.Converged);
        Assert.Equal(337, board.Items.Count);
        Assert.Equal(304, board.Items.Count(line => line.Marks.Count == 0));
        Assert.Equal("Brazil", board.Items[0].Item);
    }
}
