using DistributedSampler.Core;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Tests;

/// <summary>What the reader must still notice once its look at the first rows is over.</summary>
public sealed class LookAheadTests
{
    private const int Many = 2 * InputLimits.RowsAhead;

    [Theory]
    [InlineData("home,away,home_goals,away_goals,winner", "p,q,1,0,p", "p,q,0,1,p", "by 'home_goals'")]
    [InlineData("winner,loser", "a,b", "a,null", "'null', first at line 2002")]
    [InlineData("rank1,rank2,rank3", "a,b,c", "a,b,d", "--unranked last")]
    public void A_late_oddity_gets_its_warning(string header, string usual, string odd, string warning) =>
        Assert.Contains(warning, Assert.Single(Reading.Of(Text(header, usual, odd)).Warnings));

    [Theory]
    [InlineData("winner,loser,result", "a,b,win", "a,b,draw", "a=b")]
    [InlineData("winner,loser,valid", "a,b,1", "b,a,0", "a>b")]
    [InlineData("race,driver,place", "{0},a,1\n{0},b,2", "last,a,DNF\nlast,b,1", "b>a")]
    public void A_late_row_of_another_kind_is_read_rightly(string header, string usual, string odd, string last)
    {
        var read = Reading.Of(Text(header, usual, odd), new ReadOptions { UnrankedComeLast = true });

        Assert.Equal(last, read.Rows[^1]);
    }

    [Fact]
    public void Two_judges_who_first_differ_late_are_refused_there() =>
        Assert.Contains("line 2002: both", Reading.Refusal(Text("a,b,x_vote,y_vote", "p,q,a,a", "p,q,a,b")));

    [Theory]
    [InlineData("game_id", true)]
    [InlineData("row", false)]
    public void Games_listed_team_by_team_are_counted_once_or_warned_of(string idColumn, bool isMerged)
    {
        var linesOfTeam = Enumerable.Range(0, 20).Select(_ => new List<string>()).ToList();
        for (var game = 0; game < Many; game++)
        {
            var winner = game % 20;
            var loser = (winner + 1 + (game / 20 % 19)) % 20;
            linesOfTeam[winner].Add($"{game},t{winner},t{loser},W");
            linesOfTeam[loser].Add($"{game},t{loser},t{winner},L");
        }

        var read = Reading.Of($"{idColumn},team,opponent,result\n{string.Join('\n', linesOfTeam.SelectMany(x => x))}");

        Assert.Equal(isMerged ? Many : 2 * Many, read.Rows.Count);
        Assert.Equal(!isMerged, read.Warnings.Any(warning => warning.Contains("mirror each other")));
    }

    [Fact]
    public void Choices_sorted_by_item_are_put_together()
    {
        var ids = Enumerable.Range(0, Many).ToList();
        var lines = ids.Select(id => $"{id},a,0,5,6").Concat(ids.Select(id => $"{id},b,1,7,8"));

        var read = Reading.Of("id,alt,choice,x1,x2\n" + string.Join('\n', lines));

        Assert.Equal(Enumerable.Repeat("b>a", Many), read.Rows);
    }

    [Theory]
    [InlineData("a,b,what\nc,d,when", false)]
    [InlineData("a,b,what\nc,d,what\ne,f,what", true)]
    [InlineData("z,a,what\nb,z,when\nz,c,why\nz,d,who", true)]
    public void Skipping_warns_unless_the_rows_are_a_random_few(string bad, bool warns)
    {
        var good = Enumerable.Range(0, Many).Select(row => $"i{row % 30},j{row % 31},left");
        var text = $"left,right,winner\n{string.Join('\n', good)}\n{bad}";

        var read = Reading.Of(text, new ReadOptions { SkipBadRows = true });

        Assert.Equal(warns, read.Warnings.Any(warning => warning.Contains("not a random few")));
    }

    [Theory]
    [InlineData(",a,b\na,0,1\nb,0,0", true)]
    [InlineData("a,b,wins_a,wins_b\nx,y,2,1", true)]
    [InlineData("a,b,wins_a,wins_b\nx,y,0,1", false)]
    [InlineData("id,item,rank\n1,a,1\n1,b,2", false)]
    public void A_layout_that_lists_comparisons_by_result_says_so_before_it_gives_any(string text, bool isGrouped)
    {
        var read = new Reading();
        var inOrder = new ReadOptions { OnGroupedByResult = layout => throw new BadInputException(layout) };

        var error = Record.Exception(() => read.From(Trickle.Of([text]), inOrder));

        Assert.Equal(isGrouped, Reading.Of(text).Report.IsGroupedByResult);
        Assert.Equal(isGrouped, error is InvalidInputException);
        Assert.Equal(isGrouped, read.Rows.Count == 0);
    }

    [Fact]
    public void One_part_of_a_feed_cannot_show_which_items_a_ballot_left_out()
    {
        var part = new ReadOptions { IsPartOfFeed = true, UnrankedComeLast = true };

        Assert.Contains("--ballot", Reading.Refusal("ranking\na|b", part));
        Assert.Equal("a>b>c", Reading.Of("ranking\na|b", part with { Ballot = ["a", "b", "c"] }).ToString());
    }

    private static string Text(string header, string usual, string odd)
    {
        var rows = Enumerable.Range(0, Many).Select(row => usual.Replace("{0}", $"{row}", StringComparison.Ordinal));
        return $"{header}\n{string.Join('\n', rows)}\n{odd}";
    }
}
