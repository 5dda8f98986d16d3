namespace DistributedSampler.Formats.Containers.Json;

/// <summary>A key of JSON records, at any depth, with the column that it keeps from record to record.</summary>
internal sealed class JsonColumn
{
    private readonly JsonColumn? _parent;
    private Dictionary<string, JsonColumn>? _children;

    /// <param name="key">Its own key.</param>
    /// <param name="parent">The key of the object that it is in; null at the top of a record.</param>
    public JsonColumn(string key, JsonColumn? parent)
    {
        _parent = parent;
        Name = parent is null ? key : $"{parent.Name}.{key}";
        Top = parent?.Top ?? this;
        Depth = parent is null ? 1 : parent.Depth + 1;
    }

    /// <summary>The keys that lead to it, such as score.home.</summary>
    public string Name { get; }

    /// <summary>The first of those keys.</summary>
    public JsonColumn Top { get; }

    public int Depth { get; }

    public int ChildCount => _children?.Count ?? 0;

    /// <summary>Whether the last thing that it held, nulls aside, was no object.</summary>
    public bool HoldsValues { get; set; }

    /// <summary>A key that holds objects gives way to their keys, for as long as it does.</summary>
    public bool IsInUse => (HoldsValues || ChildCount == 0) && !IsUnderValue;

    /// <summary>Where its cell is in the current record's text; null if that record lacks the key.</summary>
    public Range? Cell { get; set; }

    private bool IsUnderValue => _parent is not null && (_parent.HoldsValues || _parent.IsUnderValue);

    public JsonColumn? FindChild(ReadOnlySpan<char> key)
    {
        if (_children is null)
            return null;
        return _children.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(key, out var child) ? child : null;
    }

    public void AddChild(string key, JsonColumn child)
    {
        _children ??= [];
        _children.Add(key, child);
    }
}
