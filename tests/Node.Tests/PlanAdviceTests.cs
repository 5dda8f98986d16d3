using System.Text.Json;
using System.Text.RegularExpressions;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests;

/// <summary>Each file has every column, and at most one of them matters.</summary>
public sealed class PlanAdviceTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("advantage", "--advantage")]
    [InlineData("ties", "--ties davidson")]
    [InlineData("feature", "--feature tokens=tokens_a,tokens_b and --feature-scale ratio")]
    [InlineData("by", "--by topic")]
    [InlineData("cluster", "--cluster judge_id")]
    [InlineData("errors", "--errors sandwich")]
    public void A_plan_suggests_the_one_option_that_the_data_call_for_and_fit_takes_it(string effect, string flags)
    {
        var file = Write(effect);

        var suggestion = Assert.Single(Model(file).Each("suggestions"));

        Assert.Equal(effect, suggestion.Text("code"));
        Assert.Contains(flags, suggestion.Text("text"));
        Dsampler.RunLine("fit " + flags.Replace(" and ", " "), file).Expect(0);
    }

    [Fact]
    public void A_plan_names_the_item_that_drifted()
    {
        var file = Write("drift");

        Assert.Equal(["m0"], Model(file).GetProperty("drift").Each("items").Select(item => item.Text("item")));
        Assert.Matches(new Regex("'m0' rose.*--half-life"), Dsampler.Run("plan", file).Stdout);
    }

    /// <summary>The test of drift gives a false alarm at most 1 time in 100, and each other test 1 in 10,000.</summary>
    [Fact]
    public void Columns_that_do_not_matter_get_no_suggestion()
    {
        var model = Model(Write("none"));

        Assert.Empty(model.Each("suggestions"));
        Assert.Equal(5, model.GetProperty("drift").Whole("tested"));
    }

    public void Dispose() => _folder.Dispose();

    private static JsonElement Model(string file) =>
        Dsampler.RunLine("plan --output json", file).Json.GetProperty("model");

    private string Write(string effect)
    {
        const int Rows = 6_000;
        var random = new Random(1);
        var tastes = Array.ConvertAll(new double[60 * 5], _ => (3 * random.NextDouble()) - 1.5);
        List<string> lines = ["model_a,model_b,winner,tokens_a,tokens_b,topic,judge_id,date"];
        for (var row = 0; row < Rows; row++)
        {
            var first = random.Next(5);
            var second = (first + 1 + random.Next(4)) % 5;
            int[] tokens = [1 + random.Next(900), 1 + random.Next(900)];
            var topic = random.Next(3);
            var judge = random.Next(60);
            double Lead(Func<int, double> bonus) => bonus(first) - bonus(second);
            var gap = effect switch
            {
                "advantage" => 0.4,
                "feature" => (tokens[0] - tokens[1]) / 900.0,
                "by" => Lead(item => item == topic ? 1 : 0),
                "cluster" => Lead(item => tastes[(5 * judge) + item]),
                "drift" => Lead(item => item == 0 ? 1.5 * row / Rows : 0),
                "errors" => (second - first + 5) % 5 <= 2 ? 0.5 : -0.5,
                _ => 0,
            };
            var winner = random.NextDouble() < 1 / (1 + Math.Exp(-gap)) ? "model_a" : "model_b";
            if (effect == "ties" && random.Next(5) == 0)
                winner = "tie";
            var date = new DateOnly(2024, 1, 1).AddDays(row / 20);
            lines.Add($"m{first},m{second},{winner},{tokens[0]},{tokens[1]},t{topic},j{judge},{date:O}");
        }

        File.WriteAllLines(_folder["votes.csv"], lines);
        return _folder["votes.csv"];
    }
}
