using System.Text.Json;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Formats.Writers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Formats.Tests.Writers;

public sealed class LeaderboardWriterTests
{
    private const string SevenToThree = "winner,loser,count\na,b,7\nb,a,3";

    private static readonly LeaderboardOptions EloAgainstB = new()
    {
        Anchor = "b",
        AnchorValue = 1200,
        Scale = Scale.Elo,
    };

    private static readonly JsonSerializerOptions SnakeCase = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
    };

    [Fact]
    public void An_anchor_shifts_the_values_and_leaves_the_intervals_as_wide()
    {
        var plain = Fitting.Of(SevenToThree);
        var anchored = Fitting.Of(SevenToThree, EloAgainstB);
        var lines = Json(anchored).GetProperty("items");

        Assert.Equal(1200, lines[1].GetProperty("elo").GetDouble(), 1e-9);
        Assert.Equal(1200 + (400 * Math.Log10(7.0 / 3)), lines[0].GetProperty("elo").GetDouble(), 1e-6);
        Assert.Equal(
            plain.Items[1].Upper - plain.Items[1].Lower,
            anchored.Items[1].Upper - anchored.Items[1].Lower,
            1e-12
        );
        Assert.Equal(0.7, anchored.Items[0].WinProbability, 1e-9);
        Assert.Contains(
            "Did you mean 'b'",
            Assert.Throws<InvalidInputException>(() => Fitting.Of(SevenToThree, new() { Anchor = "B" })).Message
        );
    }

    [Fact]
    public void The_json_is_what_the_serializer_makes_of_the_records_that_describe_it()
    {
        var board = Fitting.Of(SevenToThree, EloAgainstB);
        var body = LeaderboardBody.Of(board, Worded.Flags, headToHead: true);

        Assert.Equal(JsonSerializer.Serialize(body, SnakeCase), Json(board, headToHead: true).GetRawText());
    }

    [Fact]
    public void An_infinite_error_is_null_and_its_fit_says_that_it_did_not_converge()
    {
        var json = Json(Fitting.Of("winner,loser\na,b\nc,d", new() { Prior = 0, Scale = Scale.Elo }));

        Assert.False(json.GetProperty("converged").GetBoolean());
        Assert.Equal(JsonValueKind.Null, json.GetProperty("items")[0].GetProperty("se").ValueKind);
        Assert.Equal(JsonValueKind.Null, json.GetProperty("items")[0].GetProperty("elo_se").ValueKind);
    }

    [Fact]
    public void A_leaderboard_of_no_items_still_has_its_header()
    {
        var board = Leaderboard.Of([], WinCounts.Empty);
        var csv = new StringWriter();
        board.WriteCsv(csv);

        Assert.Equal(0, Json(board).GetProperty("items").GetArrayLength());
        Assert.Equal(
            "item,rank,log_strength,se,lower,upper,probability,comparisons,wins,win_probability,"
                + "best_rank,worst_rank,group,marks\n",
            csv.ToString()
        );
    }

    [Fact]
    public void Csv_has_the_columns_of_json_and_names_stay_text()
    {
        var board = Fitting.Of("winner,loser\n=1+1,\"a,\"\"b\"\"\"\n\u001b[2J,=1+1\n\"a,\"\"b\"\"\",日本語");
        var csv = new StringWriter();
        var text = new StringWriter();
        board.WriteCsv(csv);
        board.WriteText(text);

        Assert.Equal(
            Json(board).GetProperty("items")[0].EnumerateObject().Select(field => field.Name),
            csv.ToString().Split('\n')[0].Split(',')
        );
        Assert.Contains("\n'=1+1,2,", csv.ToString());
        Assert.Contains("\n\"a,\"\"b\"\"\",3,", csv.ToString());
        Assert.DoesNotContain('\u001b', text.ToString());
        var lines = text.ToString().Split('\n');
        Assert.Equal(lines[2].IndexOf('%'), lines[4].IndexOf('%') + "日本語".Length);
    }

    private static JsonElement Json(Leaderboard board, bool headToHead = false)
    {
        var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes))
            board.WriteJson(json, Worded.Flags, headToHead);
        return JsonElement.Parse(bytes.ToArray());
    }
}
