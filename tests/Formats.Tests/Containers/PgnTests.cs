using System.Text;

namespace DistributedSampler.Formats.Tests.Containers;

public sealed class PgnTests
{
    private const string Tags = "[Event \"x\"]\n[White \"a\"]\n[Black \"b\"]\n[Result \"1-0\"]\n";
    private const string Last = "[Event \"x\"]\n[White \"c\"]\n[Black \"b\"]\n[Result \"0-1\"]\n\n1. d4 0-1\n";

    [Theory]
    [InlineData($"{Tags}\n1. e4 e5 2. O-O 0-0-0 1-0\n\n{Last}")]
    [InlineData($"% escape\n; note\n{{ A title\nof two lines }}\n{Tags}\n1. e4 1-0\n{Last}")]
    [InlineData($"{Tags}\n1. e4 {{ 0-1 ( ;\n[White \"z\"]\n[%clk 0:01] }} e5 ; 0-1 {{\n1-0 {{ resigns }}\n{Last}")]
    [InlineData($"{Tags}\n1. e4 (1. d4 (1. c4 0-1) * ) e5 $1 2. Ra1-a2 1-0\n{Last}")]
    [InlineData($"{Tags}\n1. e4 e5\n\n{Last}")]
    [InlineData($"{Tags}\n1. e4 e5 *\n\n{Last}")]
    [InlineData($"{Tags}\n{Last}")]
    [InlineData($"{Tags}{Last}")]
    [InlineData($"{Tags}[WhiteElo \"1\"]\n[BlackElo \"2\"]\n[PlyCount \"9\"]\n\n1-0\n\nRound two\n\n{Last}")]
    [InlineData($"[Black \"b\"] [ White  \"a\" ][Site \"the \"Inn\" \\\"]\n1. e4 1-0 {Last}")]
    public void Only_tags_and_results_count(string text)
    {
        foreach (var lineEnd in (string[])["\n", "\r\n", "\r"])
        {
            var bytes = Encoding.UTF8.GetBytes(text.Replace("\n", lineEnd));
            Assert.Equal("a>b b>c", Reading.Of(bytes).ToString());
            Assert.Equal("a>b b>c", new Reading().From(new Trickle(bytes.Chunk(1))).ToString());
        }
    }

    [Theory]
    [InlineData("1/2-1/2", "1/2-1/2", "a=b b>c")]
    [InlineData("½-½", "½-½", "a=b b>c")]
    [InlineData("*", "0-1", "b>a b>c")]
    [InlineData("*", "*", "b>c")]
    [InlineData("0-0", "*", "b>c")]
    [InlineData("+/-", "1-0", "b>c")]
    public void Draws_are_ties_and_games_not_played_out_are_skipped(string tag, string marker, string expected)
    {
        var read = Reading.Of($"{Tags.Replace("1-0", tag)}\n1. e4 {marker}\n\n{Last}");

        Assert.Equal(expected, read.ToString());
        Assert.Equal(2, read.Rows.Count + read.Skipped);
    }

    [Fact]
    public void Names_are_unescaped_and_other_tags_can_be_the_sides()
    {
        const string game = """
            [White "O'Neil, \"Al\""] [Black "b\\c"] [Result "1-0"] [WhiteTeam "x"] [BlackTeam "y"]
            1-0
            """;
        var teams = new ReadOptions { Columns = new ColumnChoices { Sides = ["WhiteTeam", "BlackTeam"] } };

        Assert.Equal("O'Neil, \"Al\">b\\c", Reading.Of(game).ToString());
        Assert.Equal("x>y", Reading.Of(game, teams).ToString());
    }

    [Theory]
    [InlineData($"{Tags}\n1. e4 0-1\n", "the Result tag says 1-0, and the moves end in 0-1")]
    [InlineData($"{Tags}\n1. e4 {{ oops 1-0\n", "never closed")]
    [InlineData($"{Tags}[Site \"oops]\n\n1. e4 1-0\n", "is not a tag")]
    [InlineData($"{Tags}[White \"z\"]\n\n1. e4 1-0\n", "White appears twice")]
    [InlineData("[White \"?\"]\n[Black \"b\"]\n\n1. e4 1-0\n", "who played White")]
    public void A_broken_game_is_named_and_skipping_it_loses_no_other(string game, string cause)
    {
        var skipping = new ReadOptions { SkipBadRows = true };

        var refusal = Reading.Refusal(Last + game + Last);

        Assert.Contains("line 7, game 2", refusal);
        Assert.Contains(cause, refusal);
        Assert.Equal("b>c b>c", Reading.Of(Last + game + Last, skipping).ToString());
        Assert.Equal("b>c", Reading.Of(game + Last, skipping).ToString());
    }

    [Fact]
    public void Return_games_and_counts_of_moves_raise_no_doubt()
    {
        static string Game(string white, string black, string result) =>
            $"[White \"{white}\"][Black \"{black}\"][PlyCount \"{white.Length + 40}\"] {result}\n";
        var pairs = Enumerable.Range(0, 30).Select(i => Game("a", $"b{i}", "1-0") + Game($"b{i}", "a", "0-1"));

        var read = Reading.Of(string.Concat(pairs));

        Assert.Equal(Enumerable.Range(0, 60).Select(game => $"a>b{game / 2}"), read.Rows);
        Assert.Empty(read.Report.Warnings);
    }

    [Fact]
    public void A_table_whose_title_is_in_brackets_is_no_game() =>
        Assert.Equal("a>b", Reading.Of("[Spring poll]\nwinner,loser\na,b").ToString());
}
