using System.Text;

namespace DistributedSampler.Formats.Tests.Containers;

/// <summary>The files in Pandas/ were written by pandas 1.5.3 or json.dump, from one frame and one crosstab.</summary>
public sealed class JsonTests
{
    private const string Frame = "ash>birch birch>José ash>José ash=José";
    private const string First = """{"winner":"a","loser":"b"}""";
    private const string Second = """{"winner":"b","loser":"c"}""";

    private static readonly ReadOptions Skipping = new() { SkipBadRows = true };

    [Theory]
    [InlineData("records")]
    [InlineData("lines")]
    [InlineData("columns")]
    [InlineData("index")]
    [InlineData("split")]
    [InlineData("split_no_index")]
    [InlineData("table")]
    [InlineData("columns_named_rows")]
    [InlineData("index_named_rows")]
    [InlineData("dict_of_lists")]
    [InlineData("dict_with_nan")]
    public void Every_orientation_of_a_frame_gives_its_rows(string name) => AssertReads(Frame, Pandas(name));

    [Fact]
    public void Bare_values_need_names()
    {
        var options = new ReadOptions { Header = ["model_a", "model_b", "winner", "seconds", "day", "meta"] };

        Assert.Contains("--columns", Reading.Refusal(Pandas("values")));
        Assert.Equal(Frame, Reading.Of(Pandas("values"), options).ToString());
    }

    [Theory]
    [InlineData("columns")]
    [InlineData("index")]
    public void A_win_table_that_could_be_either_way_round_is_refused_with_a_remedy(string orient)
    {
        var file = Pandas($"crosstab_{orient}");

        Assert.Contains($"--orient {orient}", Reading.Refusal(file));
        Assert.Equal("a>b*2 b>c c>a", Reading.Of(file, new ReadOptions { Orient = orient }).ToString());
    }

    [Theory]
    [InlineData("crosstab_split")]
    [InlineData("crosstab_table")]
    public void A_win_table_that_says_which_are_its_rows_is_read(string name) =>
        AssertReads("a>b*2 b>c c>a", Pandas(name));

    [Theory]
    [InlineData($"// exported today\n/* by \"us\"\n*/ [{First},{Second}]")]
    [InlineData($"# exported today\n\n# NaN\n{First}\n  # more\n{Second}\n# end")]
    [InlineData($"```json\n[{First},{Second}]\n```\n")]
    [InlineData($"[ // votes\n{First},{Second}]")]
    [InlineData($$"""{"season":1,"teams":[{"name":"a"}],"fixtures":[{{First}},{{Second}}]}""")]
    [InlineData($$"""{"columns":["winner","loser"],"data":[{{First}},{{Second}}]}""")]
    [InlineData($$"""{"winner":"a","loser":"b","x":NaN,"y":[Infinity,-Infinity]} {{Second}}""")]
    [InlineData("""{"winner":{"name":"a","id":1},"loser":{"name":"b","id":2}} {"winner":"b","loser":"c"}""")]
    [InlineData("""{"winner":["a","b"],"loser":["b","c"]} // two columns""")]
    [InlineData("""{"winner":{"5":"a","2":"b"},"loser":{"2":"c","5":"b"}}""")]
    [InlineData("""{"columns":["winner","loser"],"data":[["a","b"],["b","c"]],"index":[7,9]}""")]
    public void Rows_are_found_whatever_surrounds_them(string text) => AssertReads("a>b b>c", text);

    [Theory]
    [InlineData("""{"winner":{"name":"a","id":1},"loser":{"name":"b","id":2}}""", "a>b")]
    [InlineData("""{"home":{"team":"a","score":1},"away":{"team":"b","score":2}}""", "b>a")]
    [InlineData("""{"ranking":["a","b","c"],"tags":["x","y","z"]}""", "a>b>c")]
    [InlineData("""{"winner":"NaN 2","loser":"# \" Infinity","x":NaN}""", "NaN 2># \" Infinity")]
    public void One_record_is_not_taken_for_a_table(string text, string expected) => AssertReads(expected, text);

    [Fact]
    public void Nested_keys_are_columns_and_may_be_absent()
    {
        const string text = """
            {"team_a":"a","team_b":"b","score":{"a":2,"b":1}}
            {"team_a":"a","team_b":"b","score":null}
            {"team_a":"a","team_b":"b","score":{}}
            {"team_a":"b","team_b":"c","score":{"b":3,"note":"x","note":"y","a":0}}
            """;

        var read = Reading.Of(text);

        Assert.Equal("a>b c>b", read.ToString());
        Assert.Equal(2, read.Skipped);
        Assert.Contains("'score.a'", read.Report.Understood);
    }

    [Fact]
    public void An_object_whose_keys_are_data_does_not_use_up_the_columns()
    {
        static string Record(int row) => $$$"""{"words":{"w{{{row}}}":1},"winner":"a","loser":"b","z":{}}""";

        var text = string.Join('\n', Enumerable.Range(0, InputLimits.Columns + 1).Select(Record));

        Assert.Equal(InputLimits.Columns + 1, Reading.Of(text).Rows.Count);
    }

    [Theory]
    [InlineData("columns")]
    [InlineData("split")]
    [InlineData("list")]
    public void A_table_may_be_longer_than_a_record(string shape)
    {
        const int rows = 5_000;
        var name = new string('a', InputLimits.RowLength / rows + 1);
        string Each(Func<int, string> json) => string.Join(',', Enumerable.Range(0, rows).Select(json));
        var text = shape switch
        {
            "columns" => $"{{\"winner\":{{{Each(row => $"\"{row}\":\"{name}\"")}}},"
                + $"\"loser\":{{{Each(row => $"\"{row}\":\"b\"")}}}}}",
            "split" => $$"""{"columns":["winner","loser"],"data":[{{Each(_ => $"[\"{name}\",\"b\"]")}}]}""",
            _ => $$"""{"duels":[{{Each(_ => $$"""{"winner":"{{name}}","loser":"b"}""")}}]}""",
        };

        Assert.Equal(Enumerable.Repeat($"{name}>b", rows), Reading.Of(text).Rows);
    }

    [Theory]
    [InlineData("""{"winner":{"0":"a","1":"b"},"loser":{"0":"b","1":null}}""", "index '1'")]
    [InlineData("""{"winner":{"0":"a","1":"b"},"loser":{"0":"b",""", "cut short")]
    [InlineData("""{"up":{"0":"a","1":"b"},"down":{"0":"b","1":"c"}}""", "'up', 'down'")]
    [InlineData("""{"columns":["winner","loser"],"data":[["a","b"],["b"]]}""", "row 2 of 'data' has 1 value")]
    [InlineData("""{"n":{"('a', 'b')":1,"('b', 'c')":2,"('c', 'a')":3}}""", "reset_index()")]
    [InlineData("""{"up":{"0":1,"1":2,"2":3},"down":{"0":2,"1":3,"2":1},"n":{"0":3,"1":1,"2":9}}""", "'up', 'down'")]
    [InlineData("{'winner': 'a', 'loser': 'b'}", "json.dumps")]
    [InlineData("{\n\"winner\": \"a\",\n\"loser\" \"b\"\n}", "line 3")]
    [InlineData($$"""{"may":[{{First}}],"june":[{{Second}}]}""", "'may', 'june'")]
    [InlineData("""{"winner":"a","loser":"b","count":Infinity}""", "'inf'")]
    public void A_refusal_names_the_true_cause(string text, string cause) =>
        Assert.Contains(cause, Reading.Refusal(text));

    [Fact]
    public void A_broken_first_line_can_be_skipped()
    {
        const string text = $"{{\"winner\":oops}}\n{First}\n{Second}";

        Assert.Contains("--skip-bad-rows", Reading.Refusal(text));
        Assert.Equal("a>b b>c", Reading.Of(text, Skipping).ToString());
    }

    private static string Pandas(string name) =>
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Containers", "Pandas", name + ".json"));

    private static void AssertReads(string expected, string text)
    {
        var byteByByte = new Trickle(Encoding.UTF8.GetBytes(text).Chunk(1));
        Assert.Equal(expected, Reading.Of(text).ToString());
        Assert.Equal(expected, new Reading().From(byteByByte).ToString());
    }
}
