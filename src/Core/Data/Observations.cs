namespace DistributedSampler.Core.Data;

/// <summary>
/// The rows of a finite input in the order they were read, a column at a time. A column is null when no row has a
/// value in it other than the usual one.
/// </summary>
internal sealed record Observations
{
    public required int Count { get; init; }

    /// <summary>Each row's items: a game's first and second, a choice's winner first, a ranking's best first.</summary>
    public required int[] Members { get; init; }

    /// <summary>Where each row's members start, and where the last row's end. Null when every row is a game.</summary>
    public int[]? Offsets { get; init; }

    /// <summary>Usually <see cref="ObservationKind.Game"/>.</summary>
    public ObservationKind[]? Kinds { get; init; }

    /// <summary>Beside <see cref="Members"/>, the places in tied rankings.</summary>
    public int[]? Places { get; init; }

    /// <summary>A game's <see cref="Game.Share"/>. Usually 1.</summary>
    public double[]? Shares { get; init; }

    public GameTraits[]? Traits { get; init; }

    /// <summary>What a row counts for in a likelihood: its repeats times its weight. Usually 1.</summary>
    public double[]? Counts { get; init; }

    /// <summary>The weight of each of a row's repeats. Usually 1.</summary>
    public double[]? Weights { get; init; }

    /// <summary>Ids among <see cref="VoterNames"/>, or <see cref="RowValues.NoLabel"/>.</summary>
    public int[]? Voters { get; init; }

    public IReadOnlyList<string> VoterNames { get; init; } = [];

    /// <summary>Ids among <see cref="CategoryNames"/>, or <see cref="RowValues.NoLabel"/>.</summary>
    public int[]? Categories { get; init; }

    public IReadOnlyList<string> CategoryNames { get; init; } = [];

    /// <summary>In days since the start of 1970, or NaN.</summary>
    public double[]? Times { get; init; }

    /// <summary>A column for each entry of <see cref="RowValues.Features"/>.</summary>
    public IReadOnlyList<double[]> Features { get; init; } = [];

    /// <summary>Comparisons of the input that gave no row, such as unplayed fixtures.</summary>
    public long Skipped { get; init; }

    public ObservationKind KindOf(int row) => Kinds?[row] ?? ObservationKind.Game;

    public double CountOf(int row) => Counts?[row] ?? 1;

    /// <summary>How many independent comparisons a row stands for.</summary>
    public double RepeatsOf(int row) => CountOf(row) / (Weights?[row] ?? 1);

    public ReadOnlySpan<int> MembersOf(int row) => Members.AsSpan(RangeOf(row));

    /// <summary>A row of the kind <see cref="ObservationKind.Game"/>.</summary>
    public Game GameAt(int row)
    {
        var start = Offsets?[row] ?? (2 * row);
        var traits = Traits?[row] ?? GameTraits.None;
        return new Game(Members[start], Members[start + 1], Shares?[row] ?? 1, CountOf(row), traits);
    }

    /// <summary>Passes every row on as a reader would have.</summary>
    public void Replay(IComparisonSink sink)
    {
        for (var row = 0; row < Count; row++)
            Replay(row, sink);
        sink.Skip(Skipped);
    }

    /// <summary>
    /// Passes one row on. An <see cref="IObservationSink"/> gets its voter and category by their ids here.
    /// </summary>
    public void Replay(int row, IComparisonSink sink)
    {
        var observer = sink as IObservationSink;
        if (observer is not null)
            CopyValues(row, observer.Values);
        switch (KindOf(row))
        {
            case ObservationKind.Game when observer is not null:
                observer.AddGame(GameAt(row));
                break;
            case ObservationKind.Game:
                GameAt(row).AddTo(sink);
                break;
            case ObservationKind.Choice:
                sink.AddChoice(MembersOf(row), CountOf(row));
                break;
            case ObservationKind.Ranking:
                sink.AddRanking(MembersOf(row), CountOf(row));
                break;
            default:
                sink.AddTiedRanking(MembersOf(row), Places.AsSpan(RangeOf(row)), CountOf(row));
                break;
        }
    }

    /// <summary>
    /// The rows for which <paramref name="keep"/> holds. Items, voters and categories keep their ids.
    /// </summary>
    public Observations Where(Func<int, bool> keep)
    {
        var builder = new ObservationsBuilder(Features.Count);
        for (var row = 0; row < Count; row++)
        {
            if (keep(row))
                Replay(row, builder);
        }

        return builder.Build() with
        {
            VoterNames = VoterNames,
            CategoryNames = CategoryNames,
        };
    }

    /// <summary>The rows among some of the items, by the rules of <see cref="ItemFilter"/>.</summary>
    /// <param name="newIds">The new id of each item. One that is negative, or past the end, is left out.</param>
    public Observations Among(int[] newIds)
    {
        var builder = new ObservationsBuilder(Features.Count);
        var filter = new ItemFilter(newIds, builder);
        for (var row = 0; row < Count; row++)
        {
            CopyValues(row, builder.Values);
            if (KindOf(row) == ObservationKind.Game)
                AddRenumbered(GameAt(row), newIds, builder);
            else
                Replay(row, filter);
        }

        builder.Skip(Skipped);
        return builder.Build() with { VoterNames = VoterNames, CategoryNames = CategoryNames };
    }

    private static void AddRenumbered(Game game, int[] newIds, ObservationsBuilder builder)
    {
        var first = game.First < newIds.Length ? newIds[game.First] : -1;
        var second = game.Second < newIds.Length ? newIds[game.Second] : -1;
        if (first >= 0 && second >= 0)
            builder.AddGame(game with { First = first, Second = second });
        else
            builder.Skip((long)Math.Ceiling(game.Count));
    }

    private Range RangeOf(int row) => Offsets is null ? (2 * row)..((2 * row) + 2) : Offsets[row]..Offsets[row + 1];

    private void CopyValues(int row, RowValues values)
    {
        values.Weight = Weights?[row] ?? 1;
        values.Voter = Voters?[row] ?? RowValues.NoLabel;
        values.Category = Categories?[row] ?? RowValues.NoLabel;
        values.Time = Times?[row] ?? double.NaN;
        for (var column = 0; column < Math.Min(Features.Count, values.Features.Length); column++)
            values.Features[column] = Features[column][row];
    }
}

internal enum ObservationKind : byte
{
    Game,
    Choice,
    Ranking,
    TiedRanking,
}
