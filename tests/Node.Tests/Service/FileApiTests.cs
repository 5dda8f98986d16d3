using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;
using Parquet.Serialization;

namespace DistributedSampler.Node.Tests.Service;

[Collection(nameof(OneNode))]
public sealed class FileApiTests(OneNode shared)
{
    private static readonly string Cases = Path.Combine(AppContext.BaseDirectory, "Inputs", "Cases");

    [Theory]
    [InlineData("winner,loser\na,b\n\nc,c\nb,c\n", "item item", "a beat b|-|b beat c")]
    [InlineData(
        "n,left,right,winner\n2,a,b,right\n1,a,b,tie\n",
        "count item item result",
        "b beat a (2 times)|a tied with b"
    )]
    [InlineData("rank1,rank2,rank3,note\na,b,c,x\n", "item item item unused", "a beat b, then c")]
    [InlineData(
        "{\"winner\":\"a\",\"loser\":\"b\"}\n{\"winner\":\"b\",\"loser\":\"c\",\"x\":1}",
        "item item unused",
        "a beat b|b beat c"
    )]
    [InlineData("winner,loser\na,b\nc\nb,a\n", "item item", "a beat b|?|?")]
    [InlineData("x,y,z\n1,2,q\n", "unused unused unused", "?")]
    public async Task A_preview_puts_beside_each_row_what_was_read_from_it(string file, string roles, string rows)
    {
        var preview = await Json("preview", Encoding.UTF8.GetBytes(file));

        Assert.Equal(roles.Split(' '), preview.Each("columns").Select(column => column.Text("role")));
        Assert.Equal(rows.Split('|'), preview.Each("rows").Select(ReadAs));
    }

    [Theory]
    [InlineData("race,driver,position\n1,a,1\n2,b,1\n1,b,2\n2,a,2\n", "a beat b|b beat a")]
    [InlineData("left,right,winner\nb,a,a\nb,c,c\n", "a beat b|c beat b")]
    public async Task Comparisons_that_come_after_their_rows_are_put_beside_none(string file, string comparisons)
    {
        var preview = await Json("preview", Encoding.UTF8.GetBytes(file));

        Assert.All(preview.Each("rows"), row => Assert.Equal("?", ReadAs(row)));
        Assert.Equal(comparisons.Split('|'), preview.Texts("comparisons"));
    }

    /// <summary>Its first rows are looked at in place, and not held as those of other formats are.</summary>
    [Fact]
    public async Task A_preview_of_parquet_keeps_its_rows_in_step()
    {
        using var file = new MemoryStream();
        await ParquetSerializer.SerializeAsync(
            Enumerable.Range(0, 20).Select(row => new Vote($"w{row}", $"l{row}")),
            file
        );

        var preview = await Json("preview", file.ToArray());

        Assert.Equal(8, preview.LengthOf("rows"));
        Assert.All(preview.Each("rows"), row => Assert.Equal(string.Join(" beat ", row.Texts("cells")), ReadAs(row)));
    }

    [Fact]
    public async Task A_preview_keeps_its_columns_when_one_is_named_wrongly()
    {
        var preview = await Json("preview?winner_column=nope&loser_column=b", "a,b,\"c,d\"\nx,y,z\n"u8.ToArray());

        Assert.Equal(["a", "b", "3"], preview.Each("columns").Select(column => column.Text("key")));
    }

    /// <summary>The page's lists start from these parameters, so they must not change what is read.</summary>
    [Fact]
    public async Task The_reading_that_a_preview_names_is_the_one_that_was_found()
    {
        var checkedFiles = 0;
        foreach (
            var path in Directory.GetFiles(Cases).Where(path => !path.EndsWith(".plain.csv", StringComparison.Ordinal))
        )
        {
            var file = await File.ReadAllBytesAsync(path);
            using var found = await Post("leaderboard?format=csv", file);
            var reading = QueryOf((await Json("preview", file)).GetProperty("reading"));
            if (!found.IsSuccessStatusCode || reading == "")
                continue;
            var expected = await found.Content.ReadAsStringAsync();
            Assert.Equal((path, expected), (path, await Text($"leaderboard?format=csv&{reading}", file)));
            checkedFiles++;
        }

        Assert.True(checkedFiles >= 20, $"Only {checkedFiles} files were checked.");
    }

    [Theory]
    [InlineData("winner,loser\na,b\nc\n", "", "skip_bad_rows=true")]
    [InlineData("away,home,result\na,b,2-1\n", "", "side_columns=away%2Chome|side_columns=home%2Caway")]
    [InlineData("left,right,winner\nx,y,left\ny,x,left\n", "ties=davidson", "ties=")]
    [InlineData("winner,loser\na,b\nb,a\n", "advantage=true", "advantage=")]
    [InlineData("left,right,winner\nx,y,foo\ny,x,bar\n", "side_columns=1,2&outcome_column=3", "")]
    public async Task A_refusal_gives_the_parameters_of_each_remedy_that_takes_no_choice(
        string file,
        string query,
        string remedies
    )
    {
        using var response = await Post($"leaderboard?{query}", Encoding.UTF8.GetBytes(file));

        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        var advice = JsonElement.Parse(await response.Content.ReadAsStringAsync()).GetProperty("advice");
        var changes = advice.Each("remedies").Select(remedy => remedy.GetProperty("apply"));
        Assert.Equal(
            remedies.Split('|', StringSplitOptions.RemoveEmptyEntries),
            changes.Where(apply => apply.ValueKind != JsonValueKind.Null).Select(QueryOf)
        );
    }

    [Fact]
    public async Task A_forecast_is_that_of_the_plan_command()
    {
        var path = Path.Combine(Needs.RepositoryRoot, "examples", "votes.csv");
        var plan = Dsampler.RunLine("plan --output json", path).Expect(0).Json;

        var forecast = await Json("forecast", await File.ReadAllBytesAsync(path));

        var expected = plan.At("methods", plan.Text("default_method")!).Real("expected_samples");
        Assert.Equal(expected, forecast.Real("expected_samples"));
    }

    [Fact]
    public async Task Too_much_is_refused_and_no_parameter_names_a_file()
    {
        var pair = "winner,loser\na,b\nb,a\n"u8.ToArray();
        var crowd = "winner,loser\n" + string.Concat(Enumerable.Range(0, 10_002).Select(row => $"w{row},l{row}\n"));
        var counts = "a,b,wins_a,wins_b\nx,y,1000000000000,1000000000000\n"u8.ToArray();
        const HttpStatusCode TooLarge = HttpStatusCode.RequestEntityTooLarge;

        await OneNode.AssertProblem(await Post("leaderboard", Encoding.UTF8.GetBytes(crowd)), TooLarge, "20,000 items");
        await OneNode.AssertProblem(await Post("leaderboard?errors=bootstrap&rounds=1001", pair), TooLarge, "1,000");
        await OneNode.AssertProblem(await Post("report", counts), TooLarge, "10,000,000 comparisons");
        using var folder = new TempFolder();
        var aliases = Uri.EscapeDataString(folder.Write("aliases.csv", "a,renamed\n"));
        Assert.DoesNotContain("renamed", await Text($"leaderboard?aliases={aliases}", pair), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_third_file_is_refused_until_one_of_two_is_done()
    {
        Task Answers(HttpStatusCode status) =>
            Wait.Until(
                async () => (await Post("preview", "a,b\n"u8.ToArray())).StatusCode == status,
                () => $"{status}"
            );

        // The node asks for a body once it has made room for it.
        async Task<TcpClient> BeginUpload()
        {
            var client = new TcpClient();
            await client.ConnectAsync(IPAddress.Loopback, new Uri(shared.Node.Url).Port);
            var head =
                "POST /v1/files/preview HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\n"
                + "Content-Length: 9999999\r\n\r\n";
            await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes(head));
            await client.GetStream().ReadExactlyAsync(new byte["HTTP/1.1 100".Length]);
            await client.GetStream().WriteAsync(new byte[100_000]);
            return client;
        }

        using (await BeginUpload())
        using (await BeginUpload())
            await Answers(HttpStatusCode.TooManyRequests);
        await Answers(HttpStatusCode.OK);
    }

    private static string ReadAs(JsonElement row)
    {
        if (row.GetProperty("read_as").ValueKind == JsonValueKind.Null)
            return "?";
        return row.LengthOf("read_as") == 0 ? "-" : string.Join("; ", row.Texts("read_as"));
    }

    private static string QueryOf(JsonElement parameters)
    {
        static string Spell(JsonProperty given) =>
            $"{given.Name}={Uri.EscapeDataString(given.Value.GetString() ?? "")}";
        return string.Join('&', parameters.EnumerateObject().Select(Spell));
    }

    private async Task<HttpResponseMessage> Post(string route, byte[] file)
    {
        using var body = new ByteArrayContent(file);
        return await shared.Node.Http.PostAsync($"/v1/files/{route}", body);
    }

    private async Task<string> Text(string route, byte[] file)
    {
        using var response = await Post(route, file);
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, $"{route}: {text}");
        return text;
    }

    private async Task<JsonElement> Json(string route, byte[] file) => JsonElement.Parse(await Text(route, file));

    private sealed record Vote(string Winner, string Loser);
}
