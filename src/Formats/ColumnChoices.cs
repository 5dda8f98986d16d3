namespace DistributedSampler.Formats;

/// <summary>Columns that the user gave by name or position, in place of those that the header would give.</summary>
internal sealed record ColumnChoices
{
    /// <summary>As <see cref="Count"/>, <see cref="Weight"/> or <see cref="Valid"/>, says that there is none.</summary>
    public const string None = "none";

    public string? Winner { get; init; }

    public string? Loser { get; init; }

    public IReadOnlyList<string>? Sides { get; init; }

    public string? Outcome { get; init; }

    public IReadOnlyList<string>? Scores { get; init; }

    /// <summary>The wins of each side, and perhaps the ties.</summary>
    public IReadOnlyList<string>? Wins { get; init; }

    /// <summary>By how much the first side won.</summary>
    public string? Margin { get; init; }

    public string? Count { get; init; }

    public string? Weight { get; init; }

    /// <summary>Whether a row counts.</summary>
    public string? Valid { get; init; }

    /// <summary>The columns that together tell one choice or ranking from another.</summary>
    public IReadOnlyList<string>? Id { get; init; }

    public string? Item { get; init; }

    public string? Choice { get; init; }

    public string? Rank { get; init; }

    /// <summary>The items of a row's set or ranking.</summary>
    public IReadOnlyList<string>? Items { get; init; }

    /// <summary>The ranks of <see cref="Items"/>; without those, a column for each item.</summary>
    public IReadOnlyList<string>? Ranks { get; init; }

    /// <summary>Those that hold the items and their results.</summary>
    public IEnumerable<string> OfLayout
    {
        get
        {
            string?[] single = [Winner, Loser, Outcome, Margin, Item, Choice, Rank];
            IReadOnlyList<string>?[] lists = [Sides, Scores, Wins, Id, Items, Ranks];
            return single.OfType<string>().Concat(lists.SelectMany(list => list ?? []));
        }
    }

    public IEnumerable<string> All =>
        OfLayout.Concat(new[] { Count, Weight, Valid }.OfType<string>().Where(name => name != None));
}
