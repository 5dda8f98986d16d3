using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Slices;
using DistributedSampler.Formats.Containers;
using DistributedSampler.Formats.Layouts;

namespace DistributedSampler.Formats.Stages.Dates;

/// <summary>Where a table keeps its dates: in one column, or in one each for year, month and day.</summary>
internal sealed record DateColumn(int Index, int? Month = null, int? Day = null)
{
    private const int RowsTried = 50;

    /// <summary>Below this a number may as well be a duration or a count as a year or one of Excel's days.</summary>
    private const double LeastUnixTime = 1e8;

    private static readonly WordList UsualKeys = new(
        "date datetime utcdate gamedate matchdate timestamp tstamp createdat datum fecha"
    );

    /// <summary>These may hold something else.</summary>
    private static readonly WordList VagueKeys = new("time ts created when played day data month index");

    private static readonly WordList YearKeys = new("year season");

    public IEnumerable<int> All => new[] { Index, Month, Day }.OfType<int>();

    public ReadOnlySpan<char> TextIn(Row row)
    {
        if (Month is not { } month || row[Index].IsEmpty)
            return row[Index];
        return Day is { } day ? $"{row[Index]}-{row[month]}-{row[day]}" : $"{row[Index]}-{row[month]}";
    }

    /// <summary>The column whose name and first cells both suggest dates.</summary>
    /// <exception cref="BadInputException">Several do so equally.</exception>
    public static DateColumn? Find(Table table)
    {
        var header = table.Header;
        var columns = Enumerable.Range(0, header.Width);
        IEnumerable<int> Called(WordList keys) => keys.All.SelectMany(key => columns.Where(i => header.Keys[i] == key));
        bool Fits(int column) => HoldsDates(table, column);

        if (Called(UsualKeys).Where(Fits).ToList() is [var usual, ..])
            return new DateColumn(usual);

        var suggestive = columns.Where(column => SuggestsDate(header.Keys[column]) && Fits(column)).ToList();
        if (suggestive.Count > 1)
            throw new BadInputException(
                $"the columns {string.Join(", ", suggestive.Select(header.Quote))} all hold dates.",
                $"Choose one, as with {SliceSetting.DateColumn.To(header.Names[suggestive[0]])}."
            );
        if (suggestive.Count == 1)
            return new DateColumn(suggestive[0]);

        if (Called(VagueKeys).Where(column => HoldsDates(table, column, LeastUnixTime)).ToList() is [var vague, ..])
            return new DateColumn(vague);
        if (Called(YearKeys).Where(Fits).ToList() is [var year, ..])
            return header.Keys[year] == "year" ? WithMonthAndDay(header, year) : new DateColumn(year);

        // Reading it will say what is wrong with its cells.
        return Called(UsualKeys).Select(column => new DateColumn(column)).FirstOrDefault();
    }

    private static DateColumn WithMonthAndDay(Header header, int year) =>
        header.Find("month") is { } month ? new DateColumn(year, month, header.Find("day")) : new DateColumn(year);

    private static bool SuggestsDate(string key)
    {
        bool Has(string part) => key.Contains(part, StringComparison.Ordinal);

        var endsAsEvent =
            key.EndsWith("edat", StringComparison.Ordinal) || key.EndsWith("edon", StringComparison.Ordinal);
        return (Has("date") || Has("timestamp") || endsAsEvent) && !Has("birth") && !Has("candidate");
    }

    /// <summary>Whether nearly all of its first cells are dates, and none of those a number below a size.</summary>
    private static bool HoldsDates(Table table, int column, double leastNumber = 0)
    {
        var cells = table.Sample.Take(RowsTried).Select(row => row[column].ToString());
        var present = cells.Where(cell => !DateReader.IsMissing(cell)).ToList();
        return table.Sample.Count == 0 || present.Count(cell => MayBeDate(cell, leastNumber)) > 0.9 * present.Count;
    }

    private static bool MayBeDate(string text, double leastNumber)
    {
        if (DateCount.NumberIn(text) is { } number)
            return Math.Abs(number) >= leastNumber && new DateReader(null, []).Read(text) is not null;
        var written = WrittenDate.Parse(text);
        return (written.Dmy ?? written.Mdy ?? written.Ymd) is not null;
    }
}
