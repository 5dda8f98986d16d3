using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Slices;

namespace DistributedSampler.Formats.Writers;

/// <summary>Writes the leaderboard of all the rows together with those of their slices.</summary>
internal static class SliceWriter
{
    public static LeaderboardBody ToBody(this Slice slice, Vocabulary vocabulary, bool headToHead) =>
        LeaderboardBody.Of(slice.Board, vocabulary, headToHead) with
        {
            Value = slice.Value,
            Notes = slice.Notes().ConvertAll(note => note.In(vocabulary)),
        };

    /// <summary>One table after another, each under a line that says whose it is.</summary>
    public static void WriteText(
        this SlicedBoards by,
        Leaderboard all,
        bool headToHead,
        TextWriter output,
        int? screenWidth = null
    )
    {
        void Write(string label, Leaderboard board)
        {
            output.Write($"{SafeText.ForTerminal(label)}: {SafeText.Counted(board.Comparisons, "comparison")}\n");
            if (board.Items.Count > 0 && headToHead)
                board.WriteHeadToHeadText(output, screenWidth);
            else if (board.Items.Count > 0)
                board.WriteText(output, screenWidth);
        }

        Write("all rows", all);
        foreach (var slice in by.Slices)
        {
            output.Write('\n');
            Write(by.LabelOf(slice), slice.Board);
        }
    }

    /// <summary>One table, with the usual columns and then 'by' and 'value', both empty in the overall rows.</summary>
    public static void WriteCsv(this SlicedBoards by, Leaderboard all, bool headToHead, TextWriter csv)
    {
        if (headToHead)
            WriteCsv(by, all, HeadToHeadBody.AllOf, FieldTable<HeadToHeadBody>.ColumnsOf, csv);
        else
            WriteCsv(by, all, StandingsOf, LeaderboardData.ColumnsOf, csv);
    }

    private static IEnumerable<StandingBody> StandingsOf(Leaderboard board) =>
        board.Items.Select(standing => StandingBody.Of(standing, board.Scale));

    private static void WriteCsv<T>(
        SlicedBoards by,
        Leaderboard all,
        Func<Leaderboard, IEnumerable<T>> rowsOf,
        Func<T, List<CsvColumn<T>>> columnsOf,
        TextWriter csv
    )
        where T : class
    {
        var overall = rowsOf(all).Select(row => new SliceRow<T>(row, "", ""));
        var sliced = by.Slices.SelectMany(slice =>
            rowsOf(slice.Board).Select(row => new SliceRow<T>(row, by.Column, slice.Value))
        );

        var usual = columnsOf(overall.First().Row);
        List<CsvColumn<SliceRow<T>>> columns =
        [
            .. usual.Select(column => new CsvColumn<SliceRow<T>>(column.Name, (row, cell) =>
                column.WriteCell(row.Row, cell)
            )),
            new("by", (row, cell) => cell.Write(SafeText.ForCsv(row.Column))),
            new("value", (row, cell) => cell.Write(SafeText.ForCsv(row.Value))),
        ];
        CsvColumn<SliceRow<T>>.WriteAll(columns, overall.Concat(sliced), csv);
    }

    private sealed record SliceRow<T>(T Row, string Column, string Value);
}
