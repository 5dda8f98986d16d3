namespace DistributedSampler.Formats.Tests;

public sealed class SetLayoutTests
{
    private const string PrefLib =
        "# DATA TYPE: toi\n# NUMBER VOTERS: 6\n# ALTERNATIVE NAME 1: a\n# ALTERNATIVE NAME 2: b: the second\n# "
        + "ALTERNATIVE NAME 3: c\n# ALTERNATIVE NAME 4: d\n";

    private static readonly ReadOptions UnrankedLast = new() { UnrankedComeLast = true };

    [Theory]
    [InlineData("id,alt,choice\n1,a,0\n1,b,1\n1,c,0\n2,a,1\n2,c,0", "b>a,c a>c")]
    [InlineData("id,alt,choice\n1,a,0\n2,a,yes\n1,b,TRUE\n2,c,no", "b>a a>c")]
    [InlineData("id,alt,choice,x1,x2\n1,a,0,3,4\n1,b,1,5,6", "b>a")]
    [InlineData("respondent,task,option,chosen\n1,1,a,1\n1,1,b,0\n1,2,a,0\n1,2,b,1\n2,1,a,1\n2,1,c,0", "a>b b>a a>c")]
    [InlineData("id,alt,choice\n1,a,b\n1,b,b\n1,c,b", "b>a,c")]
    [InlineData("id,alt,choice\n1,1,1\n1,2,1\n2,1,2\n2,2,2", "1>2 2>1")]
    [InlineData("id,alt,choice,available,count\n1,a,1,1,5\n1,b,0,0,5\n1,c,0,1,5", "a>c*5")]
    [InlineData("Choice,Car,Bus,Walk\n2,1,1,1\n3,1,0,1", "Bus>Car,Walk Walk>Car")]
    [InlineData("id,choice,A,B,C\n7,c,1,1,1", "C>A,B")]
    [InlineData("choice,income,av_car,av_bus,walk_av\nwalk,30000,1,0,1", "walk>car")]
    [InlineData("choice,av1,av2,av3\n2,1,1,1", "2>1,3")]
    [InlineData("model_a,model_b,model_c,winner\nx,y,z,y", "y>x,z")]
    [InlineData("id,item,rank\n1,a,3\n1,b,1\n1,c,2\n2,a,1\n2,b,1", "b>c>a a=b")]
    [InlineData("race,driver,position\n1,a,1\n1,b,2\n1,c,2\n1,d,4", "a>b=c>d")]
    [InlineData("ranking,count\na > b = c > d,2\nb|a|c,1\n\"c,a\",1", "a>b=c>d*2 b>a>c c>a")]
    [InlineData("{\"ranking\":[\"c\",\"a>b\",\"b\"]}", "c>a>b>b")]
    [InlineData("first,second,third\na,b,c\nb,a,", "a>b>c b>a")]
    [InlineData("Rank 2,Rank 1,Rank 3\na,b,c", "b>a>c")]
    [InlineData(",a,b,c\na,-,2,0\nb,1,-,3\nc,,4,-", "a>b*2 b>a b>c*3 c>b*4")]
    [InlineData("Wins\n\nteam;a;b;Total\nb;1;0;1\na;0;2;2\nTotal;1;2;3", "b>a a>b*2")]
    [InlineData("\"a\",\"b\"\n\"a\",NA,2\n\"b\",1,NA", "a>b*2 b>a")]
    [InlineData(",1,2\n1,0,2\n2,1,0", "1>2*2 2>1")]
    [InlineData(PrefLib + "3: 3,1,4,2\n2: 1,{3, 4},2\n1: 4,1", "c>a>d>b: the second*3 a>c=d>b: the second*2 d>a")]
    [InlineData("3\n1,a \n2,b\n3,c\n5,5,2\n3,2,1,3\n2,{1,2},3", "b>a>c*3 a=b>c*2")]
    public void A_layout_is_found_with_no_flags(string text, string expected) =>
        Assert.Equal(expected, Reading.Of(text).ToString());

    [Theory]
    [InlineData("id,alt,choice\n1,a,1\n1,b,0\n2,a,1\n2,b,1", "id '2': 2 of its 2 items are chosen")]
    [InlineData("id,alt,choice\n1,a,0\n1,b,0", "id '1': 0 of its 2")]
    [InlineData("id,alt,choice\n1,a,1\n1,b,0\n1,b,0", "'b' is in the same set twice")]
    [InlineData("id,item,rank\n1,a,1\n2,b,2\n3,c,3", "--id-columns")]
    [InlineData("id,item,rank\n1,a,1\n,b,2", "line 3: column 'id' is empty")]
    [InlineData("id,item,rank\n1,a,first", "line 2: 'first'")]
    [InlineData("id,item,rank,count\n1,a,1,2\n1,b,2,3", "line 3: '3'")]
    [InlineData("Choice,Car,Bus,Walk\n2,1,0,1", "'Bus', which was not on offer")]
    [InlineData("Choice,Car,Bus,Walk\n1,1,1,1\n0,1,1,1", "--outcomes 0,1,2")]
    [InlineData("Choice,Car,Bus,Age\n1,1,1,40", "av_")]
    [InlineData("choice,set\nz,a|b", "not in the row's set")]
    [InlineData(",a,b\na,0,1\nc,1,0", "line 3: the row 'c'")]
    [InlineData(",a,b,c\na,0,1,1\nb,1,0,1", "no row for 'c'")]
    [InlineData("1,2,1\n2,1,0\n1,2,0", "--columns")]
    [InlineData(PrefLib + "1: 1,9", "line 7: '9'")]
    [InlineData(PrefLib + "1: 1,{2,3", "never closed")]
    [InlineData(PrefLib + "1,2,3", "count")]
    [InlineData("# DATA TYPE: wmd\n# ALTERNATIVE NAME 1: a\n1,2,3", "holds no rankings")]
    public void A_fault_is_named(string text, string cause) => Assert.Contains(cause, Reading.Refusal(text));

    [Theory]
    [InlineData(PrefLib + "6: 3,1", "c>a*6", "c>a>b: the second=d*6")]
    [InlineData("id,item,rank\n1,a,2\n1,b,NA\n1,c,1", "c>a", "c>a>b")]
    public void Items_left_out_of_a_ranking_are_absent_with_a_warning_or_last_on_request(
        string text,
        string absent,
        string last
    )
    {
        Assert.Equal(absent, Reading.Of(text).ToString());
        Assert.Contains("--unranked last", Assert.Single(Reading.Of(text).Warnings));
        Assert.Empty(Reading.Of(text, new ReadOptions { UnrankedComeLast = false }).Warnings);
        Assert.Equal(last, Reading.Of(text, UnrankedLast).ToString());
    }

    [Fact]
    public void A_preflib_file_that_was_cut_short_gets_a_warning() =>
        Assert.Contains("6 voters", Assert.Single(Reading.Of(PrefLib + "3: 1,2,3,4").Warnings));

    [Fact]
    public void Flags_settle_what_the_header_leaves_open()
    {
        const string text = "k,what,y\n1,a,0\n1,b,1";
        var sets = new ColumnChoices { Id = ["k"], Item = "what" };
        var fromZero = new ReadOptions { Outcomes = ["0", "1"] };

        Assert.Equal("Car>Bus", Reading.Of("Choice,Car,Bus\n0,1,1", fromZero).ToString());
        Assert.Equal("b>a", Reading.By(sets with { Choice = "y" }, text));
        Assert.Equal("a>b", Reading.By(sets with { Rank = "y" }, text));
    }
}
