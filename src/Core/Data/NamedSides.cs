namespace DistributedSampler.Core.Data;

/// <summary>
/// What a run's win counts leave out: its ties, and which wins were with or against an advantage. It has names of its
/// own, since an item that only ever tied must get no id in the run, where that would change the samples.
/// </summary>
/// <param name="Names">The items, by the ids of <paramref name="Counts"/>.</param>
/// <param name="Counts">
/// All but the neutral wins. Those are the rest of the run's wins, and so cost nothing here.
/// </param>
internal sealed record NamedSides(IReadOnlyList<string> Names, SideCounts Counts)
{
    public static NamedSides Empty { get; } = new([], SideCounts.Empty);

    /// <summary>Adds up parts, of which it holds one at a time.</summary>
    /// <param name="parts">What to add up.</param>
    /// <param name="firstNames">Names that are to have the first ids, in this order.</param>
    public static NamedSides Sum(IEnumerable<NamedSides> parts, IReadOnlyList<string> firstNames)
    {
        var names = new Labels();
        foreach (var name in firstNames)
            names.GetOrAdd(name);
        var total = new SideCountsBuilder();
        foreach (var part in parts)
            total.Add(part.Counts, [.. part.Names.Select(name => names.GetOrAdd(name))]);
        return new NamedSides(names.All, total.Build(names.All.Count));
    }

    /// <summary>Only the games among these items, which get the ids of their places.</summary>
    public NamedSides Among(IReadOnlyList<string> items)
    {
        var ids = items.Index().ToDictionary(item => item.Item, item => item.Index);
        int[] newIds = [.. Names.Select(name => ids.GetValueOrDefault(name, -1))];
        return new NamedSides(items, Counts.Restrict(newIds, items.Count));
    }
}
