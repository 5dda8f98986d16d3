using System.Text;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Stages;

namespace DistributedSampler.Formats.Tests;

public sealed class ObservationTests
{
    private static readonly Setting AnySetting = new("column");

    [Fact]
    public void Columns_that_nobody_asked_for_are_not_kept()
    {
        var rows = Load("winner,loser,voter,neutral\na,b,v,1\nb,a,w,0");

        Assert.Equal([0, 1, 1, 0], rows.Members);
        object?[] columns = [rows.Offsets, rows.Shares, rows.Traits, rows.Counts, rows.Voters, rows.Times];
        Assert.All(columns, Assert.Null);
    }

    [Fact]
    public void A_game_keeps_its_sides_its_kind_of_tie_and_its_features()
    {
        var rows = Load(
            "model_a,model_b,winner,neutral,x,y\np,q,model_b,0,1.5,2\nq,p,both_bad,1,true,4",
            new NeutralColumn(null, AnySetting),
            new FeatureColumns(["x", "6"], Core.FeatureScale.Difference)
        );

        Assert.Equal(new Game(0, 1, 0, 1, GameTraits.Sided), rows.GameAt(0));
        Assert.Equal(
            new Game(1, 0, 0.5, 1, GameTraits.Sided | GameTraits.Neutral | GameTraits.BothBad),
            rows.GameAt(1)
        );
        Assert.Equal([-0.5, -3], rows.Features.Single());
    }

    [Theory]
    [InlineData("left,right,winner,x,y\np,q,left,NA,2", "leaves the feature missing")]
    [InlineData("left,right,winner,x,y\np,q,left,-1,2", "is negative")]
    [InlineData("id,item,rank,x,y\n1,p,1,1,2\n1,q,2,1,2", "needs one row for each comparison")]
    public void A_feature_that_cannot_be_read_is_refused(string text, string cause)
    {
        var stage = new FeatureColumns(["x", "y"], Core.FeatureScale.Ratio);

        Assert.Contains(cause, Assert.Throws<Core.InvalidInputException>(() => Load(text, stage)).Message);
    }

    [Fact]
    public void A_weight_is_kept_apart_from_a_count()
    {
        Assert.Equal(1, Load("winner,loser,weight\na,b,3").RepeatsOf(0));
        Assert.Equal(3, Load("winner,loser,count\na,b,3").RepeatsOf(0));
    }

    [Fact]
    public void The_side_that_was_at_home_comes_first()
    {
        var rows = Load("team,opponent,venue,result\np,q,Away,W\np,q,Neutral,W");

        Assert.Equal(new Game(1, 0, 0, 1, GameTraits.Sided), rows.GameAt(0));
        Assert.False(rows.GameAt(1).FirstHasAdvantage);
    }

    [Theory]
    [InlineData("id,item,rank,who\n1,a,1,v\n2,a,2,w\n1,b,2,v\n2,b,1,w")]
    [InlineData("a,b,winner,who\n1,2,2,v\n3,4,1,w")]
    [InlineData("ranking,who\na|b,v\nc|a,w")]
    public void Rows_that_a_layout_holds_back_keep_their_own_voters(string text)
    {
        var rows = Load(text, new VoterColumn("who", AnySetting));

        Assert.Equal(["v", "w"], rows.Voters!.Select(voter => rows.VoterNames[voter]));
    }

    [Fact]
    public void Rows_of_every_kind_come_back_as_they_were_read_across_pages()
    {
        var rankings = Enumerable.Range(0, 40_000).Select(row => row < 20_000 ? "a>b,1" : "a>b=c,2\nc>b>a,1\na=b,1");
        var text = "ranking,count\n" + string.Join('\n', rankings);
        var direct = Reading.Of(text, new ReadOptions { UnrankedComeLast = false });
        var replayed = new Reading();
        foreach (var name in direct.Names.All)
            replayed.Names.GetOrAdd(name);

        Load(text, unrankedComeLast: false, []).Replay(replayed);

        Assert.Equal(direct.Rows, replayed.Rows);
    }

    [Fact]
    public void Leaving_an_item_out_keeps_the_other_rows_with_their_voters()
    {
        var text = "ranking,who\na|b,u\nc|a|b,v\nb|c,w";

        var rows = Load(text, unrankedComeLast: false, [new VoterColumn("who", AnySetting)]).Among([-1, 0, 1]);

        Assert.Equal([1, 0, 0, 1], rows.Members);
        Assert.Equal(["v", "w"], rows.Voters!.Select(voter => rows.VoterNames[voter]));
        Assert.Equal(1, rows.Skipped);
    }

    private static Observations Load(string text, params IRowStage[] stages) => Load(text, true, stages);

    private static Observations Load(string text, bool unrankedComeLast, IRowStage[] stages)
    {
        var builder = new ObservationsBuilder(stages.OfType<FeatureColumns>().Count());
        var options = new ReadOptions
        {
            AllowFractions = true,
            UnrankedComeLast = unrankedComeLast,
            Stages = stages,
        };
        var input = new MemoryStream(Encoding.UTF8.GetBytes(text));
        ComparisonReader.Read(input, "in", options, new ItemNames(), builder, default);
        return builder.Build();
    }
}
