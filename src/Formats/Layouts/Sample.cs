using System.Collections;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts;

/// <summary>The first rows under a header: as many as could be had without waiting, up to a limit.</summary>
/// <param name="rows">Rows of data, with no blank rows or comments.</param>
/// <param name="isWhole">Whether the input has no more rows.</param>
/// <param name="isBulky">Which columns are too costly to look at unless their names call for it.</param>
internal sealed class Sample(IReadOnlyList<Row> rows, bool isWhole, Predicate<int>? isBulky = null) : IReadOnlyList<Row>
{
    private readonly Dictionary<int, ColumnProfile> _profiles = [];

    public static Sample None => new([], isWhole: false);

    public bool IsWhole => isWhole;

    public int Count => rows.Count;

    public Row this[int index] => rows[index];

    public bool IsBulky(int column) => isBulky?.Invoke(column) == true;

    public ColumnProfile Column(int column)
    {
        if (!_profiles.TryGetValue(column, out var profile))
        {
            profile = new ColumnProfile(rows, column);
            _profiles.Add(column, profile);
        }

        return profile;
    }

    /// <summary>Whether no two rows have the same cells in all of these columns.</summary>
    public bool AreUnique(IReadOnlyList<int> columns)
    {
        var seen = new HashSet<string>();
        return rows.All(row => seen.Add(Join(row, columns)));
    }

    /// <summary>Several cells of a row as one key.</summary>
    public static string Join(Row row, IEnumerable<int> columns) =>
        string.Join(Row.ListMark, columns.Select(column => row[column].ToString()));

    public IEnumerator<Row> GetEnumerator() => rows.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
