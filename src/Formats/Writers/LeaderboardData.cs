using System.Text.Json;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;

namespace DistributedSampler.Formats.Writers;

/// <summary>Writes a leaderboard for programs. The CSV's columns are the fields of the JSON's items.</summary>
internal static class LeaderboardData
{
    /// <summary>Writes one JSON object, with every pair's chances if <paramref name="headToHead"/> is set.</summary>
    public static void WriteJson(
        this Leaderboard board,
        Utf8JsonWriter json,
        Vocabulary vocabulary,
        bool headToHead = false
    ) => LeaderboardBody.Of(board, vocabulary, headToHead).WriteJson(json);

    public static void WriteCsv(this Leaderboard board, TextWriter csv)
    {
        var rows = board.Items.Select(standing => StandingBody.Of(standing, board.Scale));
        var example = rows.FirstOrDefault() ?? StandingBody.Of(Example().Items[0], board.Scale);
        CsvColumn<StandingBody>.WriteAll(ColumnsOf(example), rows, csv);
    }

    public static void WriteHeadToHeadCsv(this Leaderboard board, TextWriter csv)
    {
        var rows = HeadToHeadBody.AllOf(board);
        var example = rows.FirstOrDefault() ?? HeadToHeadBody.AllOf(Example()).First();
        CsvColumn<HeadToHeadBody>.WriteAll(FieldTable<HeadToHeadBody>.ColumnsOf(example), rows, csv);
    }

    /// <summary>The columns of rows like this one: its fields, and then those of each of its moves.</summary>
    public static List<CsvColumn<StandingBody>> ColumnsOf(StandingBody example)
    {
        var columns = FieldTable<StandingBody>.ColumnsOf(example);
        foreach (var (index, move) in (example.Moved ?? []).Index())
        {
            // The first field is the term's name, which goes into the heading.
            foreach (var field in FieldTable<MoveBody>.ColumnsOf(move).Skip(1))
                columns.Add(new($"moved_{move.Term}_{field.Name}", (row, csv) => WriteMove(row, index, field, csv)));
        }

        return columns;
    }

    private static void WriteMove(StandingBody row, int index, CsvColumn<MoveBody> field, TextWriter csv)
    {
        if (row.Moved is not null)
            field.WriteCell(row.Moved[index], csv);
    }

    /// <summary>Gives the header of a leaderboard that has no rows.</summary>
    private static Leaderboard Example() => Leaderboard.Of(["first", "second"], WinCounts.Empty);
}
