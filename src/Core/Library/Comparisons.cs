using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core;

/// <summary>Comparisons in memory, to draw exact samples from or to fit.</summary>
/// <remarks>Names are compared ordinally. Several threads may sample and fit at once, for as long as none adds.</remarks>
public sealed class Comparisons
{
    private readonly Dictionary<string, int> _ids = [];
    private readonly BlockBuilder _rows = new();
    private readonly List<long> _repeats = [];
    private readonly List<bool> _isRanking = [];

    /// <summary>How many comparisons were added, with their counts. A ranking is one.</summary>
    public long Count { get; private set; }

    /// <summary>Records that one item beat another. Leave ties out.</summary>
    /// <param name="winner">The item that won.</param>
    /// <param name="loser">The item that lost.</param>
    /// <param name="count">How often that happened. With 0, nothing is recorded.</param>
    /// <exception cref="InvalidInputException">A name is blank or repeated, or a limit is passed. Nothing is added.</exception>
    public void Add(string winner, string loser, long count = 1) => AddRow([winner, loser], count, isRanking: false);

    /// <summary>Records that one item was chosen from a set.</summary>
    /// <param name="winner">The item that was chosen.</param>
    /// <param name="losers">The other items on offer.</param>
    /// <param name="count">How often that happened. With 0, nothing is recorded.</param>
    /// <exception cref="InvalidInputException">There is no loser, a name is blank or repeated, or a limit is passed. Nothing is added.</exception>
    public void AddChoice(string winner, IEnumerable<string> losers, long count = 1)
    {
        ArgumentNullException.ThrowIfNull(losers);
        AddRow([winner, .. losers.Take(Limits.SetSize)], count, isRanking: false);
    }

    /// <summary>Records a ranking of all the items that were on offer.</summary>
    /// <param name="bestFirst">The items, from the best to the worst.</param>
    /// <param name="count">How often that happened. With 0, nothing is recorded.</param>
    /// <exception cref="InvalidInputException">There are fewer than two items, a name is blank or repeated, or a limit is passed. Nothing is added.</exception>
    public void AddRanking(IEnumerable<string> bestFirst, long count = 1)
    {
        ArgumentNullException.ThrowIfNull(bestFirst);
        AddRow([.. bestFirst.Take(Limits.SetSize + 1)], count, isRanking: true);
    }

    /// <summary>Draws independent items whose law is exactly the preference distribution behind the comparisons.</summary>
    /// <remarks>Each call starts over with the same comparisons, so the samples of two calls are not independent of each other.</remarks>
    /// <param name="options">How many to draw, and how. By default, all that the comparisons give.</param>
    /// <param name="cancel">Ends the run after its current block, with the samples so far.</param>
    /// <returns>The samples, which may be fewer than were asked for, or none.</returns>
    /// <exception cref="InvalidInputException">There are no comparisons, or an option is out of range.</exception>
    public SampleResult Sample(SampleOptions? options = null, CancellationToken cancel = default)
    {
        options ??= new SampleOptions();
        var settings = options.ToSettings();
        if (Count == 0)
            throw new InvalidInputException("There are no comparisons to sample from. Add some first.");
        if (options.KeepOrder && Count > _rows.Count)
            throw new InvalidInputException(
                "Comparisons added with a count have no order to keep: taking them as listed would bias the samples. Add them one by one, or leave KeepOrder off."
            );

        var (items, table) = ToTable();
        var run = SequentialRun.OfTable(table, settings, options.KeepOrder);
        string[] samples = [.. run.Samples(cancel).Select(id => items[id])];
        return new SampleResult(samples, run.State);
    }

    /// <summary>Estimates the strengths by maximum likelihood, under a weak prior if no finite maximum exists.</summary>
    /// <returns>Every item, the best first.</returns>
    public FitResult Fit()
    {
        var (items, table) = ToTable();
        return new FitResult(items, WinCounts.Of(table));
    }

    private void AddRow(ReadOnlySpan<string> names, long count, bool isRanking)
    {
        Check(names, count);
        if (count == 0)
            return;

        Span<int> row = stackalloc int[names.Length];
        for (var i = 0; i < row.Length; i++)
            row[i] = _ids.TryGetValue(names[i], out var id) ? id : _ids[names[i]] = _ids.Count;
        _rows.Add(row);
        _repeats.Add(count);
        _isRanking.Add(isRanking && row.Length > 2);
        Count += count;
    }

    private void Check(ReadOnlySpan<string> names, long count)
    {
        if (count < 0 || count > Limits.TableComparisons - Count)
            throw new InvalidInputException(
                $"A count of {count} cannot be added: counts run from 0, and to {Limits.TableComparisons:N0} in all."
            );
        if (names.Length is < 2 or > Limits.SetSize)
            throw new InvalidInputException(
                $"A comparison takes from 2 to {Limits.SetSize:N0} items, and this one has {(names.Length < 2 ? "fewer" : "more")}."
            );

        var (seen, added) = (names.Length > 2 ? new HashSet<string>() : null, 0);
        foreach (var name in names)
        {
            if (string.IsNullOrWhiteSpace(name) || name.Length > Limits.ItemNameLength)
                throw new InvalidInputException(
                    $"An item's name must not be blank, nor longer than {Limits.ItemNameLength:N0} characters."
                );
            if (seen is null ? names[0] == names[1] : !seen.Add(name))
                throw new InvalidInputException($"'{name}' appears twice in one comparison. List each item once.");
            added += _ids.ContainsKey(name) ? 0 : 1;
        }

        if (_ids.Count + added > Limits.Items)
            throw new InvalidInputException($"There would be more than {Limits.Items:N0} items, which is the limit.");
    }

    /// <summary>Ids follow the order of the names. An order of first appearance would tell the sampler who won the first rows.</summary>
    private (string[] Items, ComparisonTable Table) ToTable()
    {
        string[] items = [.. _ids.Keys.Order(StringComparer.Ordinal)];
        var newIds = new int[items.Length];
        foreach (var (id, name) in items.Index())
            newIds[_ids[name]] = id;

        var (added, rows) = (_rows.Build(), new BlockBuilder(_rows.Count));
        Span<int> row = stackalloc int[Math.Min(items.Length, Limits.SetSize)];
        for (var i = 0; i < added.Count; i++)
        {
            var size = 0;
            foreach (var id in added[i])
                row[size++] = newIds[id];
            rows.Add(row[..size]);
        }

        return (
            items,
            new ComparisonTable(
                items.Length,
                rows.Build(),
                Count > _rows.Count ? [.. _repeats] : null,
                _isRanking.Contains(true) ? [.. _isRanking] : null
            )
        );
    }
}
