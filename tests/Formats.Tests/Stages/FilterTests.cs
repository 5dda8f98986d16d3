using System.Text;
using DistributedSampler.Core;
using DistributedSampler.Formats.Stages.Filters;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Formats.Tests.Stages;

public sealed class FilterTests
{
    private const string Votes = """
        winner,loser,topic,turn,rated
        a,p,chat,1.0,TRUE
        a,q,code,2.0,FALSE
        a,r,Chat,1.0,TRUE
        a,s,,01,FALSE
        a,t,x=y,2.0,TRUE
        """;

    [Theory]
    [InlineData("p", "topic=chat")]
    [InlineData("p q", "topic=chat", "Topic=code")]
    [InlineData("q", "topic=chat", "topic=code", "turn=2")]
    [InlineData("r s t", "topic!=chat", "topic!=code")]
    [InlineData("s", "topic=")]
    [InlineData("t", "topic=x=y")]
    [InlineData("p r", "turn=1")]
    [InlineData("q s", "rated=false")]
    public void Values_of_one_column_are_alternatives_and_all_columns_must_pass(string losers, params string[] where)
    {
        var read = Reading.Of(Votes, Where(where));

        Assert.Equal(losers, read.ToString().Replace("a>", ""));
        Assert.Equal(5 - read.Rows.Count, read.Report.Filtered);
    }

    [Fact]
    public void A_list_matches_by_any_member_and_a_record_may_lack_the_key()
    {
        const string records = """
            {"winner":"a","loser":"p"}
            {"winner":"a","loser":"q","meta":{"tags":["x","y"]}}
            {"winner":"a","loser":"r","meta":{"tags":["x"]}}
            """;

        Assert.Equal("a>q", Reading.Of(records, Where("meta.tags=y")).ToString());
    }

    [Theory]
    [InlineData("topic=CODE", "use --where topic=code")]
    [InlineData("topic=chat", "'Chat' differs only in case")]
    [InlineData("topic=math", "no row has 'math' in column 'topic'. Its values include 'chat', 'code'")]
    public void A_value_that_looks_mistyped_gets_a_warning(string where, string warning) =>
        Assert.Contains(Reading.Of(Votes, Where(where)).Report.Warnings, given => given.WithFlags().Contains(warning));

    [Theory]
    [InlineData("winner=left", true)]
    [InlineData("margin=1", true)]
    [InlineData("mood=glad", true)]
    [InlineData("topic=t0", false)]
    [InlineData("left=a0", false)]
    public void A_filter_that_follows_the_results_is_found_and_refused_on_a_stream(string where, bool follows)
    {
        static string Row(int i) => $"a{i % 3},b,{(i % 2 == 0 ? "left,glad" : "right,sad")},{i % 5},t{i % 7}\n";
        var file = "left,right,winner,mood,margin,topic\n" + string.Concat(Enumerable.Range(0, 100).Select(Row));
        var options = Where(where);

        Reading.Of(file, options);
        var onStream = Record.Exception(() => new Reading().From(Trickle.Of([file]), Where(where)));

        Assert.Equal(follows, ((ColumnFilter)options.Stages[0]).FollowsResults);
        Assert.Equal(follows, onStream is InvalidInputException);
    }

    [Theory]
    [InlineData("GPT4,gpt-4\nold,GPT4")]
    [InlineData("# ours\nalias;canonical\nGPT4;gpt-4\n\nold;gpt-4\ngpt-4;gpt-4")]
    [InlineData("current,former,since\ngpt-4,GPT4,2020\ngpt-4,old,2021")]
    [InlineData("""{"GPT4": "gpt-4", "old": "gpt-4"}""")]
    [InlineData("""{"gpt-4": ["GPT4", "old"]}""")]
    public void Aliases_merge_spellings(string aliases)
    {
        var options = new ReadOptions { Aliases = Aliases(aliases) };

        var read = Reading.Of("left,right,winner\nGPT4,b,GPT4\nb,old,b\ngpt-4,b,gpt-4\nold,GPT4,old", options);

        Assert.Equal("gpt-4>b b>gpt-4 gpt-4>b", read.ToString());
        Assert.Equal(1, read.Skipped);
    }

    [Theory]
    [InlineData("a,b\na,c", "line 2: 'a' stands for both 'b' and 'c'")]
    [InlineData("a,b\nb,c\nc,a", "lead back")]
    [InlineData("a,b\nc", "line 2: 'c' has no other name")]
    [InlineData("a,b,c", "more than two cells")]
    [InlineData("""{"a": 1}""", "not a JSON object of names")]
    public void Aliases_that_make_no_sense_are_refused(string aliases, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidInputException>(() => Aliases(aliases)).Message);

    [Fact]
    public void Lookalike_names_are_pointed_out_with_an_alias_that_merges_them()
    {
        const string file = "winner,loser\nGPT 4,b\nb,gpt4";

        var warning = Assert.Single(Reading.Of(file).Report.Warnings).WithFlags();
        var merged = Reading.Of(file, new ReadOptions { Aliases = Aliases("gpt4,GPT 4") });

        Assert.Contains("--aliases a file with the line gpt4,GPT 4", warning);
        Assert.Equal("GPT 4>b b>GPT 4", merged.ToString());
        Assert.Empty(merged.Report.Warnings);
    }

    private static ReadOptions Where(params string[] conditions) =>
        new() { Stages = [.. ColumnFilter.Of(conditions.Select(Condition.Parse))] };

    private static Dictionary<string, string> Aliases(string text) =>
        AliasReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "aliases", null);
}
