using System.Text.Json;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using DistributedSampler.Formats;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests;

public sealed class PlanCommandTests
{
    [Fact]
    public void A_simulation_is_planned_as_json()
    {
        var plan = Dsampler.RunLine("plan sim:complete,items=8 --rows 100000 --count 10 --output json").Expect(0).Json;
        var forest = plan.GetProperty("methods").GetProperty("forest");
        Assert.Equal(2.0 / 7, plan.Real("fiedler"), 0.01);
        Assert.Equal("item0", plan.GetProperty("bottlenecks")[0].GetString());
        Assert.Equal(
            ["forest", "cftp", "paper", "direct"],
            plan.GetProperty("methods").EnumerateObject().Select(method => method.Name)
        );
        Assert.InRange(forest.Real("comparisons_per_sample") * forest.Real("expected_samples"), 98_000, 100_000);
        Assert.InRange(forest.Real("comparisons_for_count"), 300, 800);
        Assert.False(plan.GetProperty("model").Flag("violated"));
    }

    [Fact]
    public void A_cycle_is_spelled_out_and_names_stay_text()
    {
        const string Rows = "winner,loser,count\nrock,sci\u001bssors,90\nsci\u001bssors,paper,90\npaper,rock,90\n";
        var text = Dsampler.RunWithInput(Rows, "plan", "-").Expect(0).Stdout;
        Assert.Contains("do not follow the model", text, StringComparison.Ordinal);
        Assert.Contains("beats 'rock' 90 to 0", text, StringComparison.Ordinal);
        Assert.DoesNotContain('\u001b', text);
    }

    [Fact]
    public void Unlinked_items_are_named_and_have_no_cost()
    {
        const string Rows = "winner,loser\na,b\nb,c\nc,a\nx,y\n";
        Dsampler.RunWithInput(Rows, "plan", "-").Expect(0).Prints("No comparisons link 'x', 'y' to the rest.");
        Assert.Equal(
            "forest,,0,0,model",
            Dsampler.RunWithInput(Rows, "plan", "-", "--output", "csv").Expect(0).Lines[1]
        );
        Dsampler.RunWithInput("winner,loser\n", "plan", "-").Expect(1).Says("nothing to plan");
    }

    [SkippableTheory]
    [InlineData("arena_counts.csv", 0, 450)]
    [InlineData("citations.csv", 0, 250)]
    [InlineData("SFwork.csv", 0, 90)]
    [InlineData("international_results.csv", 200, 15)]
    public void Real_files_give_what_the_plan_says(string file, int minComparisons, int leastByForest)
    {
        var path = Needs.DataFile(file);
        var plan = Dsampler
            .Run("plan", path, "--min-comparisons", $"{minComparisons}", "--output", "json")
            .Expect(0)
            .Json;
        var names = new ItemNames();
        var builder = new DatasetBuilder(names);
        using var input = File.OpenRead(path);
        ComparisonReader.Read(input, file, ReadOptions.Default, names, builder, CancellationToken.None);
        var table = builder.Build(new ItemSelection(MinComparisons: minComparisons)).Table;

        foreach (var method in new[] { Method.Forest, Method.Cftp })
        {
            var mean = Enumerable
                .Range(1, 5)
                .Average(seed => SequentialRun.OfTable(table, new RunSettings(method, seed)).Samples().Count());
            var expected = plan.At("methods", Words.Of(method)).Real("expected_samples");
            Assert.True(method != Method.Forest || mean >= leastByForest, $"Forest gave {mean} samples.");
            Assert.True(
                mean < 20 || Math.Abs((expected / mean) - 1) <= 0.3,
                $"{method} gave {mean} samples, and the plan said {expected}."
            );
        }

        // Of these files only the football results list games with their sides, and the home side wins more.
        var position = plan.GetProperty("model").GetProperty("first_position");
        Assert.Equal(minComparisons > 0, position.ValueKind != JsonValueKind.Null && position.Real("p_value") < 1e-6);
    }
}
