namespace DistributedSampler.Formats.Tests;

public sealed class PairLayoutTests
{
    private static readonly ReadOptions ForFitting = new() { AllowFractions = true };

    [Theory]
    [InlineData("winner,loser\na,b\nb,c", "a>b b>c")]
    [InlineData("Loser,Winner\nb,a", "a>b")]
    [InlineData(
        "date,winner_id,winner_name,winner_rank,loser_id,loser_name,loser_rank,w_ace,l_ace\n2020,1,a,5,2,b,6,3,4",
        "a>b"
    )]
    [InlineData("winner_id,loser_id,w_ace,l_ace\n7,9,1,2", "7>9")]
    [InlineData("WTeamID,WScore,LTeamID,LScore\n7,80,9,70", "7>9")]
    [InlineData("winner,loser,count\na,b,3\nb,a,0", "a>b*3")]
    [InlineData("winner,loser,tie\na,b,0\na,b,1", "a>b a=b")]
    [InlineData("winner,loser,tie\na,b,0.000\na,b,1E+00", "a>b a=b")]
    [InlineData(",A,B\na,0,2\nb,1,0", "A>B*2 B>A")]
    [InlineData(",a,A\na,0,2\nA,1,0", "a>A*2 A>a")]
    [InlineData(",\u00C9,e\u0301\n\u00C9,0,2\ne\u0301,1,0", "\u00C9>\u00E9*2 \u00E9>\u00C9")]
    [InlineData("left,right,winner\na,b,left\na,b,RIGHT\na,b,tie", "a>b b>a a=b")]
    [InlineData("model_a,model_b,winner\nx,y,model_a\nx,y,model_b\nx,y,tie (bothbad)\nx,y,both_bad", "x>y y>x x=y x=y")]
    [InlineData("player1,player2,winner\nAnn,Bob,Bob\nAnn,Bob,ann\nAnn,Bob,draw", "Bob>Ann Ann>Bob Ann=Bob")]
    [InlineData("team1,team2,outcome\nx,y,1\nx,y,0\nx,y,0.5", "x>y y>x x=y")]
    [InlineData("team1,team2,winner\nx,y,1\nx,y,2", "x>y y>x")]
    [InlineData("HomeTeam,AwayTeam,FTR\nx,y,H\nx,y,A\nx,y,D", "x>y y>x x=y")]
    [InlineData("white,black,result\nx,y,1-0\nx,y,0-1\nx,y,1/2-1/2", "x>y y>x x=y")]
    [InlineData("home,away,home_win\nx,y,TRUE\nx,y,FALSE", "x>y y>x")]
    [InlineData("home_team,away_team,home_score,away_score\nx,y,2,1\nx,y,0,3\nx,y,1,1", "x>y y>x x=y")]
    [InlineData("model_a,model_b,wins_a,wins_b,ties\nx,y,3,2,4", "x>y*3 y>x*2 x=y*4")]
    [InlineData("\"player1\",\"player2\",\"win1\",\"win2\"\n\"x\",\"y\",730,33", "x>y*730 y>x*33")]
    [InlineData("player1,player2,win1,win2,n\nx,y,3,2,5", "x>y*3 y>x*2")]
    [InlineData("id,prompt,model_x,model_y,worker,winner,left,right\n0,8,97,98,58,right,p,q", "q>p")]
    public void A_layout_is_found_from_its_header(string text, string expected) =>
        Assert.Equal(expected, Reading.Of(text).ToString());

    [Fact]
    public void One_line_says_what_was_understood() =>
        Assert.Equal(
            "in: CSV; 'left' against 'right', outcome in 'winner'",
            Reading.Of("left,right,winner\na,b,left").Report.Understood
        );

    [Fact]
    public void Unplayed_fixtures_and_self_comparisons_are_skipped_and_counted()
    {
        var read = Reading.Of("home,away,home_score,away_score\na,b,NA,NA\na,b,,\na,a,1,0\na,b,1,1\nb,a,1,0");

        Assert.Equal("a=b b>a", read.ToString());
        Assert.Equal(3, read.Skipped);
        Assert.Equal("5 rows, 1 tie; skipped 2 unplayed fixtures, 1 self-comparison", read.Report.Summary);
    }

    [Theory]
    [InlineData("left,right,winner\na,b,left\na,b,lfet", "line 3", "'lfet'")]
    [InlineData("winner,loser\na,b\n\nc", "line 4", "'c'")]
    [InlineData("winner,loser\na,b,c", "line 2", "3 cells")]
    [InlineData("winner,loser\n,b", "line 2", "empty name")]
    [InlineData("winner,loser,count\na,b,-1", "line 2", "'-1'")]
    [InlineData("home,away,home_score,away_score\na,b,1,", "line 2", "'away_score'")]
    [InlineData("team1,team2,result\nx,y,1\nx,y,2\nx,y,0", "line 4", "--outcomes")]
    [InlineData("a,b,wins_a,wins_b,winner\nx,y,1,2,a", "line 1", "--wins-columns")]
    [InlineData("winner,loser,Winner\na,b,c", "line 1", "two columns")]
    [InlineData("foo,bar\na,b", "line 1", "--winner-column")]
    public void A_fault_is_named_with_its_line(string text, string place, string cause)
    {
        var message = Reading.Refusal(text);

        Assert.Contains(place, message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void A_missing_count_of_wins_is_zero_with_a_warning()
    {
        var read = Reading.Of("a,b,wins_a,wins_b\nx,y,1,1\nx,z,NA,2");

        Assert.Equal("x>y y>x z>x*2", read.ToString());
        Assert.Contains("line 3", Assert.Single(read.Warnings));
    }

    [Fact]
    public void Bad_rows_can_be_skipped_and_are_counted()
    {
        var read = Reading.Of("left,right,winner\na,b,what\na,b\na,b,left", new ReadOptions { SkipBadRows = true });

        Assert.Equal("a>b", read.ToString());
        Assert.Equal(2, read.Report.Skipped[SkipReason.BadRow]);
    }

    [Theory]
    [InlineData("a,b,winner\n1,2,2\n2,1,2\n3,1,3", "2>1 2>1 3>1")]
    [InlineData("a,b,winner\n1,2,2\n2,1,2\n3,4,1", "2>1 1>2 3>4")]
    public void An_outcome_that_could_be_an_item_or_a_side_is_settled_by_a_later_row(string text, string expected) =>
        Assert.Equal(expected, Reading.Of(text).ToString());

    [Theory]
    [InlineData("winner,loser,weight\na,b,2.5", "a>b*2.5")]
    [InlineData("left,right,outcome\na,b,0.75", "a>b*0.75 b>a*0.25")]
    [InlineData("a,b,wins_a,wins_b\nx,y,1.5,0.5", "x>y*1.5 y>x*0.5")]
    public void Weights_and_fractions_are_for_fitting_only(string text, string expected)
    {
        Assert.Equal(expected, Reading.Of(text, ForFitting).ToString());
        Assert.Contains("only `fit`", Reading.Refusal(text));
    }

    [Fact]
    public void Flags_name_the_columns_that_the_header_does_not_give_away()
    {
        var sides = new ColumnChoices { Sides = ["p", "q"] };
        var spelled = new ReadOptions { Columns = sides with { Outcome = "r" }, Outcomes = ["0", "1", "9"] };

        Assert.Equal("b>a", Reading.By(new() { Winner = "q", Loser = "p" }, "p,q\na,b"));
        Assert.Equal("b>a", Reading.By(sides with { Scores = ["r", "s"] }, "p,q,r,s\na,b,1,2"));
        Assert.Equal("a>b b>a*2", Reading.By(sides with { Wins = ["r", "s"] }, "p,q,r,s\na,b,1,2"));
        Assert.Equal("a>b a=b", Reading.Of("p,q,r\na,b,0\na,b,9", spelled).ToString());
        Assert.Equal("a>b b>c", Reading.Of("a,b\nb,c", new ReadOptions { Header = ["winner", "loser"] }).ToString());
    }

    [Theory]
    [InlineData("winner,losers\na,b|c\nb,a", "a>b,c b>a")]
    [InlineData("winner,loser1,loser2\na,b,c\nb,a,", "a>b,c b>a")]
    [InlineData("choice,set\nb,a|b|c", "b>a,c")]
    [InlineData("{\"winner\":\"a\",\"losers\":[\"b\",\"c\"]}\n{\"winner\":\"b\",\"loser\":\"a\"}", "a>b,c b>a")]
    [InlineData("{\"winner\":\"a\",\"loser\":\"b\"}", "a>b")]
    [InlineData("[{\"winner\":\"a\",\"loser\":\"b\"},{\"loser\":\"a\",\"winner\":\"c\"}]", "a>b c>a")]
    public void Sets_and_json_are_read(string text, string expected) =>
        Assert.Equal(expected, Reading.Of(text).ToString());
}
