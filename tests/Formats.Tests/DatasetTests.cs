using System.Text;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Randomness;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Formats.Tests;

public sealed class DatasetTests
{
    [Fact]
    public void Items_are_sorted_and_ties_are_dropped_and_counted()
    {
        var dataset = Load("left,right,winner\nz,a,left\nz,t,tie\nm,m,left\nz,a,right");

        Assert.Equal(["a", "z"], dataset.Items);
        Assert.Equal([1, 0, 0, 1], dataset.Table.Rows.Members.ToArray());
        Assert.Equal((2, null, null), (dataset.Skipped, dataset.Table.Repeats, dataset.Table.IsRanking));
    }

    [Fact]
    public void Counts_in_the_billions_stay_counts()
    {
        Assert.Equal(
            [3_000_000_000, 2_000_000_000],
            Load("a,b,wins_a,wins_b\nx,y,3000000000,2000000000").Table.Repeats!
        );
        Assert.Contains(
            "limit for sampling",
            Assert.Throws<InvalidInputException>(() => Load("winner,loser,count\nx,y,1e12")).Message
        );
    }

    [Fact]
    public void A_removed_item_leaves_rankings_and_losers_and_takes_its_wins_with_it()
    {
        var dataset = Load(
            """
            {"ranking":["x","c","b","a"]}
            {"winner":"x","losers":["a","b"]}
            {"winner":"b","losers":["x","a"]}
            """,
            new(["a", "b", "c"])
        );

        Assert.Equal([2, 1, 0, 1, 0], dataset.Table.Rows.Members.ToArray());
        Assert.Equal([true, false], dataset.Table.IsRanking!);
        Assert.Equal(1, dataset.Skipped);
    }

    [Fact]
    public void A_ranking_with_tied_places_gives_only_its_first_choice()
    {
        var dataset = Load("ranking\nb>a>c=d\na=b>c");

        Assert.Equal([1, 0, 2, 3], dataset.Table.Rows.Members.ToArray());
        Assert.Equal((1, null), (dataset.Skipped, dataset.Table.IsRanking));
    }

    [Fact]
    public void The_items_kept_are_those_a_plain_loop_keeps_whoever_won()
    {
        var trimmed = 0;
        for (var seed = 0; seed < 300; seed++)
        {
            var random = Xoshiro.For(seed, Purpose.Simulation);
            string Item() => $"i{random.Below(1 + random.Below(14))}";
            string[] Set() => [.. Enumerable.Range(0, 2 + random.Below(2)).Select(_ => Item()).Distinct()];
            var drawn = Enumerable.Range(0, 25).Select(_ => Set()).Where(set => set.Length > 1);
            string[][] sets = [.. drawn, .. Enumerable.Repeat<string[]>(["p", "q"], 9)];
            var least = 2 + random.Below(7);
            var kept = sets.SelectMany(set => set).ToHashSet();
            var before = kept.Count;
            bool IsRare(string item) => sets.Count(set => set.Contains(item) && set.Count(kept.Contains) > 1) < least;
            while (kept.FirstOrDefault(IsRare) is { } rare)
                kept.Remove(rare);
            trimmed += kept.Count < before && kept.Count > 2 ? 1 : 0;

            for (var results = 0; results < 2; results++)
            {
                foreach (var set in sets)
                    random.Shuffle(set.AsSpan());
                var text =
                    "winner,losers\n" + string.Join('\n', sets.Select(set => $"{set[0]},{string.Join('|', set[1..])}"));
                Assert.Equal(kept.Order(StringComparer.Ordinal), Load(text, new(MinComparisons: least)).Items);
            }
        }

        Assert.InRange(trimmed, 100, 300);
    }

    [Fact]
    public void Rows_that_fill_several_pages_all_come_back_in_order()
    {
        var names = new ItemNames(Enumerable.Range(0, 20_000).Select(item => $"{item:D5}"));
        var builder = new DatasetBuilder(names);
        var members = Enumerable.Range(0, 1_000_000).Select(i => i % names.Count).ToArray();
        for (var i = 0; i < members.Length; i += 2)
            builder.AddPair(members[i], members[i + 1], 1);

        Assert.True(builder.Build().Table.Rows.Members.SequenceEqual(members));
    }

    [SkippableFact]
    public void There_are_109_football_teams_with_200_decided_games_among_themselves() =>
        Assert.Equal(
            109,
            Load(File.ReadAllText(Needs.DataFile("international_results.csv")), new(MinComparisons: 200)).Items.Count
        );

    private static Dataset Load(string text, ItemSelection? selection = null)
    {
        var names = new ItemNames();
        var builder = new DatasetBuilder(names);
        var input = new MemoryStream(Encoding.UTF8.GetBytes(text));
        ComparisonReader.Read(input, "in", ReadOptions.Default, names, builder, default);
        return builder.Build(selection);
    }
}
