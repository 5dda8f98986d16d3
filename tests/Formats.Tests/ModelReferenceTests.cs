using System.Globalization;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Formats.Stages;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Formats.Tests;

/// <summary>Ties, advantage, features and robust errors against R's glm, gnm, clm and sandwich.</summary>
public sealed class ModelReferenceTests
{
    [SkippableTheory]
    [InlineData("football.davidson")]
    [InlineData("football.davidson.advantage")]
    [InlineData("football.drop.advantage")]
    [InlineData("football.half.advantage")]
    [InlineData("football.rao-kupper")]
    [InlineData("football.rao-kupper.advantage")]
    [InlineData("llmfao.drop.advantage")]
    [InlineData("llmfao.drop.advantage.cluster-worker")]
    [InlineData("llmfao.drop.cluster-worker")]
    [InlineData("llmfao.drop.hc0")]
    [InlineData("llmfao.half.advantage")]
    [InlineData("llmfao.half.advantage.cluster-worker")]
    [InlineData("llmfao.half.cluster-worker")]
    [InlineData("llmfao.half.hc0")]
    [InlineData("style.drop.difference")]
    [InlineData("style.drop.ratio")]
    [InlineData("style.half.difference")]
    [InlineData("style.half.plain")]
    [InlineData("style.half.ratio")]
    [InlineData("style.half.standard")]
    [InlineData("style.half.standard.hc0")]
    public void Estimates_and_errors_are_within_a_hundred_millionth_of_the_reference(string reference)
    {
        var expected = File.ReadLines(Needs.DataFile($"models/{reference}.csv")).Skip(1).Select(Parse).ToDictionary();

        var board = Fit(reference.Split('.'));

        var items = board.Items.Select(line => (line.Item, new Interval(line.LogStrength, line.StandardError)));
        var actual = items.Concat(board.Terms.Select(term => ($"({term.Name})", term.Estimate))).ToDictionary();
        Assert.True(board.Converged);
        Assert.Equal(expected.Keys.Order(), actual.Keys.Order());
        foreach (var (term, value) in expected)
        {
            Assert.Equal(value.Value, actual[term].Value, 1e-8);
            Assert.Equal(value.StandardError, actual[term].StandardError, 1e-8);
        }
    }

    [SkippableFact]
    public void An_item_moves_by_the_difference_between_the_fits_with_and_without_the_feature()
    {
        var plain = Fit(["style", "half"]);
        var styled = Fit(["style", "half", "standard"]);

        foreach (var line in styled.Items)
        {
            var before = plain.Line(line.Item);
            Assert.Equal(line.LogStrength - before.LogStrength, line.Moves.Single().LogStrength, 1e-7);
            Assert.Equal(before.Rank - line.Rank, line.Moves.Single().Ranks);
        }

        Assert.Equal(3, styled.Line("alder").Moves.Single().Ranks);
    }

    private static (string Term, Interval Value) Parse(string line)
    {
        var cells = line.Split(',');
        var numbers = Array.ConvertAll(cells[^2..], cell => double.Parse(cell, CultureInfo.InvariantCulture));
        return (string.Join(',', cells[..^2]).Trim('"'), new Interval(numbers[0], numbers[1]));
    }

    /// <param name="words">The parts of a reference's name: the data, the ties, and what else the model has.</param>
    private static Leaderboard Fit(string[] words)
    {
        var hasFeature = Enum.TryParse<FeatureScale>(words.ElementAtOrDefault(2), ignoreCase: true, out var scale);
        var options = new LeaderboardOptions
        {
            Core = true,
            Ties = Enum.Parse<Ties>(words[1].Replace("-", ""), ignoreCase: true),
            Advantage = words.Contains("advantage"),
            Features = hasFeature ? ["length"] : [],
            FeatureScale = scale,
            Errors = words.Contains("hc0") ? ErrorKind.Sandwich : null,
            IsClustered = words.Contains("cluster-worker"),
        };
        List<IRowStage> stages = [new NeutralColumn(null, FitSetting.NeutralColumn)];
        if (hasFeature)
            stages.Add(new FeatureColumns(["length_a", "length_b"], scale));
        if (options.IsClustered)
            stages.Add(new VoterColumn("worker", FitSetting.Cluster));

        var file = words[0] switch
        {
            "football" => "international_results.csv",
            "style" => "models/style.csv",
            _ => "llmfao.csv",
        };
        using var input = File.OpenRead(Needs.DataFile(file));
        var names = new ItemNames();
        var rows = new ObservationsBuilder(options.Features.Count);
        var sides = new SideCountsBuilder();
        var reading = new ReadOptions { AllowFractions = true, Stages = stages };
        ComparisonReader.Read(input, file, reading, names, options.NeedsRows ? rows : sides, default);
        return options.NeedsRows
            ? Leaderboard.Of(names.All, rows.Build(), options)
            : Leaderboard.Of(names.All, sides.Build(names.Count), options);
    }
}
