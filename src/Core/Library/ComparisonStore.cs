using DistributedSampler.Core.Data;

namespace DistributedSampler.Core;

/// <summary>
/// Holds what was added to <see cref="Comparisons"/>: every decided comparison in packed form, as sampling takes it,
/// and beside those the observations that were given whole.
/// </summary>
internal sealed class ComparisonStore
{
    private readonly Dictionary<string, int> _ids = [];
    private readonly BlockBuilder _rows = new();
    private readonly List<long> _repeats = [];
    private readonly List<bool> _isRanking = [];
    private readonly List<Observation> _observations = [];
    private readonly HashSet<int> _observedRows = [];

    /// <summary>With their counts, and with the ties.</summary>
    public long Count { get; private set; }

    public long DecidedCount { get; private set; }

    public bool HasRepeats => DecidedCount > _rows.Count;

    public bool HasObservations => _observations.Count > 0;

    public bool HasWeights => _observations.Exists(observation => observation.Weight != 1);

    public void Add(ReadOnlySpan<string> names, long count, bool isRanking)
    {
        Check(names, count);
        if (count == 0)
            return;

        Span<int> row = stackalloc int[names.Length];
        for (var i = 0; i < row.Length; i++)
        {
            _ids.TryAdd(names[i], _ids.Count);
            row[i] = _ids[names[i]];
        }

        _rows.Add(row);
        _repeats.Add(count);
        _isRanking.Add(isRanking && row.Length > 2);
        Count += count;
        DecidedCount += count;
    }

    public void Add(Observation observation)
    {
        if (observation.Weight is not (>= 0 and <= 1e100))
            throw new InvalidInputException($"A weight must be a number from 0 to 1e100, not {observation.Weight}.");
        string[] names = [.. observation.Items];
        Check(names, observation.Count);
        if (observation.Count == 0)
            return;

        // The features are copied, since a caller may fill the same dictionary again for the next row.
        _observations.Add(observation with { Features = observation.Features?.ToDictionary() });
        if (observation.Result == GameResult.Tie)
        {
            Count += observation.Count;
            return;
        }

        if (observation.Result == GameResult.SecondWon)
            Array.Reverse(names);
        _observedRows.Add(_rows.Count);
        Add(names, observation.Count, observation.Kind == ObservationKind.Ranking);
    }

    /// <summary>Everything that was added, with those that came as bare names first.</summary>
    public IEnumerable<Observation> Observations()
    {
        string[] names = [.. _ids.OrderBy(name => name.Value).Select(name => name.Key)];
        var rows = _rows.Build();
        Observation Bare(int row)
        {
            var items = Array.ConvertAll(rows[row].ToArray(), id => names[id]);
            var observation = _isRanking[row] ? Observation.Ranking(items) : Observation.Choice(items[0], items[1..]);
            return observation with { Count = _repeats[row] };
        }

        var bareRows = Enumerable.Range(0, rows.Count).Where(row => !_observedRows.Contains(row));
        return bareRows.Select(Bare).Concat(_observations);
    }

    /// <summary>
    /// The decided comparisons. Ids follow the order of the names, since an order of first appearance would tell the
    /// sampler who won the first rows.
    /// </summary>
    public (string[] Items, ComparisonTable Table) ToTable()
    {
        string[] items = [.. _ids.Keys.Order(StringComparer.Ordinal)];
        var newIds = new int[items.Length];
        foreach (var (id, name) in items.Index())
            newIds[_ids[name]] = id;

        var added = _rows.Build();
        var rows = new BlockBuilder(_rows.Count);
        Span<int> row = stackalloc int[Math.Min(items.Length, Limits.SetSize)];
        for (var i = 0; i < added.Count; i++)
        {
            var size = 0;
            foreach (var id in added[i])
                row[size++] = newIds[id];
            rows.Add(row[..size]);
        }

        long[]? repeats = HasRepeats ? [.. _repeats] : null;
        bool[]? isRanking = _isRanking.Contains(true) ? [.. _isRanking] : null;
        return (items, new ComparisonTable(items.Length, rows.Build(), repeats, isRanking));
    }

    public static void CheckName(string name)
    {
        if (string.IsNullOrWhiteSpace(name) || name.Length > Limits.ItemNameLength)
        {
            throw new InvalidInputException(
                $"An item's name must not be blank, nor longer than {Limits.ItemNameLength:N0} characters."
            );
        }
    }

    private void Check(ReadOnlySpan<string> names, long count)
    {
        if (count < 0 || count > Limits.TableComparisons - Count)
        {
            throw new InvalidInputException(
                $"A count of {count} cannot be added: counts run from 0, and to {Limits.TableComparisons:N0} in all."
            );
        }

        if (names.Length is < 2 or > Limits.SetSize)
        {
            var size = names.Length < 2 ? "fewer" : "more";
            throw new InvalidInputException(
                $"A comparison takes from 2 to {Limits.SetSize:N0} items, and this one has {size}."
            );
        }

        var seen = names.Length > 2 ? new HashSet<string>() : null;
        var newNames = 0;
        foreach (var name in names)
        {
            CheckName(name);
            var isRepeated = seen is null ? names[0] == names[1] : !seen.Add(name);
            if (isRepeated)
                throw new InvalidInputException($"'{name}' appears twice in one comparison. List each item once.");
            newNames += _ids.ContainsKey(name) ? 0 : 1;
        }

        if (_ids.Count + newNames > Limits.Items)
            throw new InvalidInputException($"There would be more than {Limits.Items:N0} items, which is the limit.");
    }
}
