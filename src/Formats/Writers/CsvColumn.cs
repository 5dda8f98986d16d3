using System.Globalization;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Writers;

/// <summary>A column of a CSV file whose rows are records.</summary>
internal sealed record CsvColumn<T>(string Name, Action<T, TextWriter> WriteCell)
{
    /// <summary>A null gives an empty cell.</summary>
    public static CsvColumn<T> OfNumbers(string name, Func<T, double?> value) =>
        new(name, (row, csv) => WriteNumber(value(row), csv));

    public static void WriteAll(IReadOnlyList<CsvColumn<T>> columns, IEnumerable<T> rows, TextWriter csv)
    {
        csv.Write(string.Join(',', columns.Select(column => SafeText.ForCsv(column.Name))));
        csv.Write('\n');
        foreach (var row in rows)
        {
            for (var column = 0; column < columns.Count; column++)
            {
                columns[column].WriteCell(row, csv);
                csv.Write(column == columns.Count - 1 ? '\n' : ',');
            }
        }
    }

    private static void WriteNumber(double? value, TextWriter csv)
    {
        Span<char> text = stackalloc char[32];
        if (value is { } number && number.TryFormat(text, out var length, provider: CultureInfo.InvariantCulture))
            csv.Write(text[..length]);
    }
}
