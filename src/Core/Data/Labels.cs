namespace DistributedSampler.Core.Data;

/// <summary>The distinct values of a column, such as the voters, numbered in order of first appearance.</summary>
internal sealed class Labels
{
    private readonly List<string> _labels = [];
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _ids = SpanKeyed.New<int>();

    public IReadOnlyList<string> All => _labels;

    /// <summary>An empty cell gives <see cref="RowValues.NoLabel"/>.</summary>
    public int OfCell(ReadOnlySpan<char> cell) => cell.IsEmpty ? RowValues.NoLabel : GetOrAdd(cell);

    public int GetOrAdd(ReadOnlySpan<char> label)
    {
        if (_ids.TryGetValue(label, out var id))
            return id;
        var text = label.ToString();
        _ids.Dictionary.Add(text, _labels.Count);
        _labels.Add(text);
        return _labels.Count - 1;
    }
}
