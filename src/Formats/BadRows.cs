using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats;

/// <summary>
/// Keeps count of the rows that could not be read, by kind. Leaving out a random few does no harm. Leaving out many,
/// or all that say one thing, such as the non-finishers, changes the result.
/// </summary>
internal sealed class BadRows
{
    private const int MostRemembered = 1_000;
    private const int MostKindsTold = 3;

    /// <summary>The same fault so many times is a convention of the file, and no slip.</summary>
    private const int LeastOfAHabit = 3;

    /// <summary>More than one row in so many is more than a few.</summary>
    private const int Few = 20;

    private readonly Dictionary<string, long> _byCause = [];
    private readonly Dictionary<string, long> _byItem = [];
    private Func<BadRows>? _foreseen;
    private Func<Phrase[]>? _alternatives;

    public long Count { get; private set; }

    /// <summary>The first fault, with its place.</summary>
    public Fault? First { get; private set; }

    /// <summary>How many rows or sets a trial met, the bad ones included.</summary>
    public long Among { get; set; }

    /// <summary>Takes what a look at the first rows showed: their faults, and other readings that have none.</summary>
    public void Expect(Func<BadRows> foreseen, Func<Phrase[]> alternatives)
    {
        _foreseen = foreseen;
        _alternatives = alternatives;
    }

    /// <summary>The ways on from a bad row. Skipping is one only where it would not change the result.</summary>
    public Phrase[] WaysOn()
    {
        if (_alternatives?.Invoke() is [_, ..] alternatives)
            return alternatives;
        var foreseen = _foreseen?.Invoke();
        if (foreseen?.WhyNotRandom(foreseen.Among) is null)
            return [$"To go on past such rows, use {ReadSetting.SkipBadRows}."];
        var more = foreseen.Count - 1;
        return [$"At least {more:N0} more cannot be read, too many to leave out without changing the result."];
    }

    /// <param name="fault">With its place.</param>
    /// <param name="items">The names in the row, if known.</param>
    public void Add(Fault fault, string[] items)
    {
        Count++;
        First ??= fault;
        Tally(_byCause, fault.Cause.ToString());
        foreach (var item in items.Distinct().Where(item => item.Length > 0))
            Tally(_byItem, item);
    }

    /// <summary>Says what kinds of rows were skipped, as a warning if they are not a random few.</summary>
    public void Tell(ReadContext context)
    {
        if (Count < 2)
            return;
        var commonestFirst = _byCause.OrderByDescending(cause => cause.Value);
        var kinds = commonestFirst.GroupBy(cause => KindOf(cause.Key)).Take(MostKindsTold);
        var told = kinds.Select(kind => $"{kind.Sum(cause => cause.Value):N0} like this: {kind.First().Key}");
        var summary = string.Join(' ', told);
        var reason = WhyNotRandom(context.Rows) ?? WhoseAlone(context.Names.Count);
        if (reason is null)
        {
            context.Note($"skipped {summary}");
            return;
        }

        var cause = $"the {Count:N0} skipped rows are not a random few, since {reason}, so the result may be biased.";
        context.WarnOnce("not random", $"{cause} {summary}");
    }

    private static void Tally(Dictionary<string, long> counts, string key)
    {
        if (counts.Count < MostRemembered || counts.ContainsKey(key))
            counts[key] = counts.GetValueOrDefault(key) + 1;
    }

    /// <summary>A cause without the cells that it quotes, but with the column that it names.</summary>
    private static string KindOf(string cause)
    {
        var parts = cause.Split('\'');
        return string.Concat(
            parts.Where((_, i) => i % 2 == 0 || parts[i - 1].EndsWith("column ", StringComparison.Ordinal))
        );
    }

    private string? WhyNotRandom(long rows)
    {
        // Rows of the wrong width, or with an empty cell, are alike in their message whatever they hold.
        var habit = _byCause
            .Where(cause => cause.Key is ['\'', not '\'', ..])
            .GroupBy(cause => cause.Key.Split('\'')[1])
            .Select(value => value.Sum(cause => cause.Value));
        if (habit.Any(count => count >= LeastOfAHabit))
            return "the same value comes again and again";
        return Count > 1 && Count * Few > rows ? $"they are {100.0 * Count / Math.Max(rows, Count):0}% of all" : null;
    }

    private string? WhoseAlone(int itemCount)
    {
        if (Count < LeastOfAHabit || _byItem.Count == 0)
            return null;
        var (item, rows) = _byItem.MaxBy(entry => entry.Value);

        // A random row holds a given item with a chance of about 2 in the number of items.
        var chance = itemCount * Math.Pow(Math.Min(1, 2.0 / itemCount), rows);
        return 10 * rows >= 9 * Count && chance < 0.05 ? $"{rows:N0} of them hold {SafeText.Quote(item)}" : null;
    }
}
