using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Slices;
using DistributedSampler.Formats.Containers;
using DistributedSampler.Formats.Layouts;

namespace DistributedSampler.Formats.Stages.Dates;

/// <summary>Where a table keeps its dates: in one column, or in one each for year, month and day.</summary>
internal sealed record DateColumn(int Index, int? Month = null, int? Day = null)
{
    private const int RowsTried = 50;

    private static readonly string[] UsualKeys =
    [
        .. "date datetime utcdate gamedate matchdate timestamp tstamp createdat datum fecha".Split(' '),
    ];

    private static readonly string[] VagueKeys =
    [
        .. "time ts created when played day data month year season".Split(' '),
    ];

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
        IEnumerable<int> Called(string[] keys) => keys.SelectMany(key => columns.Where(i => header.Keys[i] == key));
        bool Fits(int column) => HoldsDates(table, column);

        foreach (var usual in Called(UsualKeys).Where(Fits))
            return new DateColumn(usual);

        var suggestive = columns.Where(column => SuggestsDate(header.Keys[column]) && Fits(column)).ToList();
        if (suggestive.Count > 1)
            throw new BadInputException(
                $"the columns {string.Join(", ", suggestive.Select(header.Quote))} all hold dates.",
                $"Choose one, as with {SliceSetting.DateColumn.To(header.Names[suggestive[0]])}."
            );
        if (suggestive.Count == 1)
            return new DateColumn(suggestive[0]);

        foreach (var vague in Called(VagueKeys).Where(Fits))
            return header.Keys[vague] == "year" ? WithMonthAndDay(header, vague) : new DateColumn(vague);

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

    /// <summary>A "time" may be a duration, whose smaller values are no dates. So most must be.</summary>
    private static bool HoldsDates(Table table, int column)
    {
        var cells = table.Sample.Take(RowsTried).Select(row => row[column].ToString());
        var present = cells.Where(cell => !DateReader.IsMissing(cell)).ToList();
        return table.Sample.Count == 0 || present.Count(MayBeDate) > 0.9 * present.Count;
    }

    private static bool MayBeDate(string text)
    {
        if (DateCount.NumberIn(text) is not null)
            return new DateReader(null, []).Read(text) is not null;
        var written = WrittenDate.Parse(text);
        return (written.Dmy ?? written.Mdy ?? written.Ymd) is not null;
    }
}
