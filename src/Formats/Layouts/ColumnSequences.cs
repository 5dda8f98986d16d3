namespace DistributedSampler.Formats.Layouts;

/// <summary>
/// LINQ's operators for sequences of column numbers, which they replace throughout the layouts. The framework's own are
/// not compiled ahead of time for integers, and compiling them would delay the start of every command.
/// </summary>
internal static class ColumnSequences
{
    public static IEnumerable<int> Where(this IEnumerable<int> columns, Func<int, bool> keep)
    {
        foreach (var column in columns)
        {
            if (keep(column))
                yield return column;
        }
    }

    public static IEnumerable<T> Select<T>(this IEnumerable<int> columns, Func<int, T> convert)
    {
        foreach (var column in columns)
            yield return convert(column);
    }

    public static IEnumerable<int> Take(this IEnumerable<int> columns, int most)
    {
        using var rest = columns.GetEnumerator();
        for (var taken = 0; taken < most && rest.MoveNext(); taken++)
            yield return rest.Current;
    }

    public static IEnumerable<int> Concat(this IEnumerable<int> columns, IEnumerable<int> more)
    {
        foreach (var column in columns)
            yield return column;
        foreach (var column in more)
            yield return column;
    }

    public static IEnumerable<int> Distinct(this IEnumerable<int> columns) => columns.Except([]);

    public static IEnumerable<int> Union(this IEnumerable<int> columns, IEnumerable<int> more) =>
        columns.Concat(more).Distinct();

    public static IEnumerable<int> Intersect(this IEnumerable<int> columns, IEnumerable<int> others) =>
        columns.Distinct().Where(new HashSet<int>(others).Contains);

    public static IEnumerable<int> Except(this IEnumerable<int> columns, IEnumerable<int> others)
    {
        var seen = new HashSet<int>();
        foreach (var other in others)
            seen.Add(other);
        foreach (var column in columns)
        {
            if (seen.Add(column))
                yield return column;
        }
    }
}
