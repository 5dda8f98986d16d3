using DistributedSampler.Formats.Tests;

namespace DistributedSampler.Node.Tests.Inputs;

/// <summary>Made-up files in layouts met in the wild. NAME.plain.csv has the same results in a plain layout.</summary>
public sealed class CaseTests
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Inputs", "Cases");

    [Theory]
    [InlineData("bare_matrix.csv")]
    [InlineData("best_worst.csv")]
    [InlineData("boolean_wins.csv")]
    [InlineData("chosen_model.jsonl")]
    [InlineData("count_named_size.csv")]
    [InlineData("crosstab_margins.csv")]
    [InlineData("did_not_finish.csv", "--unranked last")]
    [InlineData("draw_in_result.csv")]
    [InlineData("each_game_twice.csv")]
    [InlineData("games.pgn")]
    [InlineData("highest_score_wins.csv")]
    [InlineData("is_a_selected.csv")]
    [InlineData("nan_in_other_key.jsonl")]
    [InlineData("nested_score.json")]
    [InlineData("not_chosen.csv")]
    [InlineData("note_without_header.xlsx")]
    [InlineData("outcomes_as_floats.json")]
    [InlineData("outcomes_as_floats.json", "--outcomes 1,2,1.5")]
    [InlineData("pandas_default.json")]
    [InlineData("preference_1_to_2.json")]
    [InlineData("rank_per_item_column.csv")]
    [InlineData("result_is_margin.csv")]
    [InlineData("systems_and_ranks.csv")]
    [InlineData("two_judged_winners.jsonl")]
    [InlineData("two_pts_columns.csv")]
    [InlineData("two_pts_columns.csv", "--side-columns 4,6 --score-columns 5,#7")]
    [InlineData("votes_text_and_id.csv")]
    public void A_file_reads_like_its_plain_twin_with_no_warning(string file, string flags = "")
    {
        var attempt = Read(file, flags);

        Assert.True(attempt.Refusal is null, attempt.Said);
        Assert.Empty(attempt.Warnings);
        Assert.Equal(Choices(Plain(file)), Choices(attempt.Reading));
    }

    [Theory]
    [InlineData("away_first_result.csv", "--side-columns away,home")]
    [InlineData("count_point_text.xlsx", "--decimal comma")]
    [InlineData("rank_zero_unranked.csv", "--missing 0")]
    [InlineData("weight_class.csv", "--weight-column none")]
    public void A_file_that_leaves_a_doubt_says_so_and_offers_the_remedy(string file, string remedy)
    {
        var attempt = Read(file, "");

        Assert.True(attempt.Refusal is not null || attempt.Warnings.Count > 0, attempt.Said);
        Assert.Contains(remedy, attempt.Remedies.Select(Attempt.Spell));
        Assert.Equal(Choices(Plain(file)), Choices(Read(file, remedy).Reading));
    }

    [Fact]
    public void A_broken_cell_in_a_tables_first_row_is_named()
    {
        var attempt = Read("table_bad_first_row.csv", "");

        Assert.Contains("line 2: '#DIV/0!'", attempt.Said);
        Assert.Empty(attempt.Remedies);
    }

    private static Attempt Read(string file, string flags)
    {
        using var input = File.OpenRead(Path.Combine(Folder, file));
        return new Attempt(input, Attempt.Parse(flags));
    }

    private static Reading Plain(string file) => Read(Path.ChangeExtension(file, ".plain.csv"), "").Reading;

    /// <summary>How often each item was chosen from each set, which is all that a fit goes by.</summary>
    private static string[] Choices(Reading reading)
    {
        var counts = new SortedDictionary<string, double>(StringComparer.Ordinal);
        foreach (var row in reading.Rows.Select(row => row.Split('*')))
        {
            var places = row[0].Split('>');
            var count = row.Length > 1 ? double.Parse(row[1], System.Globalization.CultureInfo.InvariantCulture) : 1;
            for (var place = 0; place + 1 < places.Length; place++)
            {
                var losers = places[(place + 1)..]
                    .SelectMany(names => names.Split(',', '='))
                    .Order(StringComparer.Ordinal);
                var choice = $"{places[place]}>{string.Join(',', losers)}";
                counts[choice] = counts.GetValueOrDefault(choice) + count;
            }
        }

        Assert.NotEmpty(counts);
        return [.. counts.Select(choice => $"{choice.Key} {choice.Value:F6}")];
    }
}
