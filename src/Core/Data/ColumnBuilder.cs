namespace DistributedSampler.Core.Data;

/// <summary>
/// Gathers a column in pages, so that growing copies nothing. It takes no memory while every value is the usual one.
/// </summary>
internal sealed class ColumnBuilder<T>(T usual)
    where T : struct
{
    private const int PageBits = 14;
    private const int PageSize = 1 << PageBits;

    private readonly List<T[]?> _pages = [];

    /// <summary>Gives a row a value. Rows that are never given one have the usual value.</summary>
    public void Set(int row, T value)
    {
        var index = row >> PageBits;
        var page = index < _pages.Count ? _pages[index] : null;
        (page ?? AddPage(index))[row & (PageSize - 1)] = value;
    }

    /// <summary>The column, or null if no row was given a value. The pages are let go.</summary>
    public T[]? Build(int rows)
    {
        if (_pages.Count == 0)
            return null;
        var column = GC.AllocateUninitializedArray<T>(rows);
        for (var start = 0; start < rows; start += PageSize)
        {
            var part = column.AsSpan(start, Math.Min(PageSize, rows - start));
            if (_pages.ElementAtOrDefault(start >> PageBits) is { } page)
                page.AsSpan(0, part.Length).CopyTo(part);
            else
                part.Fill(usual);
        }

        _pages.Clear();
        return column;
    }

    private T[] AddPage(int index)
    {
        while (_pages.Count <= index)
            _pages.Add(null);
        var page = new T[PageSize];
        Array.Fill(page, usual);
        _pages[index] = page;
        return page;
    }
}
