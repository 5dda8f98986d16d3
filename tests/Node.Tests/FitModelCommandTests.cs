using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests;

/// <summary>The flags of the richer fits. Their numbers are tested below the command line.</summary>
public sealed class FitModelCommandTests : IDisposable
{
    private const string Model = "fit --ties davidson --advantage --neutral-column away_day --feature size=x,y";

    private readonly TempFolder _folder = new();
    private readonly string _file;

    public FitModelCommandTests()
    {
        var random = new Random(1);
        string Row(int row)
        {
            var first = random.Next(3);
            var result = new[] { "left", "left", "right", "tie" }[random.Next(4)];
            return $"m{first},m{(first + 1) % 3},{result},{row % 3 == 0},{random.Next(9)},{random.Next(9)},v{row % 40}";
        }

        _file = _folder["votes.csv"];
        File.WriteAllLines(_file, ["left,right,winner,away_day,x,y,judge", .. Enumerable.Range(0, 400).Select(Row)]);
    }

    [Fact]
    public void Json_has_the_terms_the_moves_the_errors_and_three_chances_for_each_pair()
    {
        var line = Model + " --cluster judge --errors bootstrap --rounds 50 --seed 7 --head-to-head --output json";

        var json = Dsampler.RunLine(line, _file).Expect(0).Json;

        Assert.Equal(["advantage", "size", "tie"], json.Each("terms").Select(term => term.Text("term")));
        Assert.Equal(["advantage", "size"], json.Each("items").First().Each("moved").Select(move => move.Text("term")));
        var errors = json.GetProperty("errors");
        Assert.Equal("bootstrap", errors.Text("method"));
        Assert.Equal(
            [40, 50, 7],
            new[] { "clusters", "rounds", "seed" }.Select(field => errors.GetProperty(field).GetInt32())
        );
        Assert.All(json.Each("head_to_head"), pair =>
            Assert.Equal(1, pair.Real("win") + pair.Real("tie") + pair.Real("loss"), 1e-12)
        );
    }

    [Fact]
    public void Text_lists_the_terms_below_the_items_and_csv_tells_them_on_stderr()
    {
        Dsampler.RunLine(Model, _file).Expect(0).Prints("moved by size").Prints("equal items tie");
        Dsampler
            .RunLine(Model + " --output csv", _file)
            .Prints(",marks,moved_advantage_log_strength,moved_advantage_ranks,moved_size_log_strength,")
            .Says("equal items tie");
    }

    [Fact]
    public void A_missing_feature_is_refused_by_its_line_and_skipping_it_gives_the_fit_of_the_rest()
    {
        var whole = Dsampler.RunLine(Model, _file).Stdout;
        File.AppendAllText(_file, "m0,m1,left,False,,3,v1\n");

        Dsampler.RunLine(Model, _file).Says("line 402").Says("feature missing").Says("--skip-bad-rows");
        Assert.Equal(whole, Dsampler.RunLine(Model + " --skip-bad-rows", _file).Stdout);
    }

    [Fact]
    public void A_feature_stays_with_its_team_where_a_venue_puts_the_opponent_first()
    {
        var lines = File.ReadAllLines(_file).Skip(1).Select(line => line.Split(',')).ToList();
        string FromOneSide(string[] cells, int row)
        {
            var isAway = row % 2 == 1;
            var winner = cells[2] == "tie" ? "tie" : cells[cells[2] == "left" ? 0 : 1];
            return isAway
                ? $"{cells[1]},{cells[0]},{winner},away,{cells[5]},{cells[4]}"
                : $"{cells[0]},{cells[1]},{winner},home,{cells[4]},{cells[5]}";
        }

        File.WriteAllLines(_folder["teams.csv"], ["team,opponent,winner,venue,x,y", .. lines.Select(FromOneSide)]);
        double[] Terms(string file)
        {
            var json = Dsampler.RunLine("fit --advantage --feature size=x,y --output json", file).Expect(0).Json;
            return [.. json.Each("terms").Select(term => Math.Round(term.Real("estimate"), 8))];
        }

        Assert.Equal(Terms(_file), Terms(_folder["teams.csv"]));
    }

    [Theory]
    [InlineData("--feature x,y", "--feature length=length_a,length_b")]
    [InlineData("--feature tie=x,y", "that of another term")]
    [InlineData("--cluster judge --errors model", "Leave out --errors")]
    [InlineData("--neutral-column away_day", "does nothing without --advantage")]
    public void Flags_that_make_no_sense_are_refused_before_the_reading(string flags, string message) =>
        Dsampler.RunLine($"fit {flags}", _file).Expect(2).Says(message);

    public void Dispose() => _folder.Dispose();
}
