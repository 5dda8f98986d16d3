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
        WriteRows(rows, rows.FirstOrDefault() ?? StandingBody.Of(Example().Items[0], board.Scale), csv);
    }

    public static void WriteHeadToHeadCsv(this Leaderboard board, TextWriter csv)
    {
        var rows = HeadToHeadBody.AllOf(board);
        WriteRows(rows, rows.FirstOrDefault() ?? HeadToHeadBody.AllOf(Example()).First(), csv);
    }

    private static Leaderboard Example() => Leaderboard.Of(["first", "second"], WinCounts.Empty);

    /// <param name="rows">They all have the same optional fields.</param>
    /// <param name="example">A row that has those fields, so that there is a header even with no rows.</param>
    /// <param name="csv">Where to write.</param>
    private static void WriteRows<T>(IEnumerable<T> rows, T example, TextWriter csv)
        where T : class
    {
        var columns = FieldTable<T>.ColumnsOf(example);
        csv.Write(string.Join(',', Array.ConvertAll(columns, column => column.Name)));
        csv.Write('\n');
        foreach (var row in rows)
        {
            FieldTable<T>.WriteCells(row, columns, csv);
            csv.Write('\n');
        }
    }
}
