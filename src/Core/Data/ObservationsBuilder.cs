using DistributedSampler.Core.Faults;

namespace DistributedSampler.Core.Data;

/// <summary>Gathers what one or more readers find into <see cref="Observations"/>. It builds once.</summary>
/// <param name="featureCount">How many features there are.</param>
internal sealed class ObservationsBuilder(int featureCount = 0) : IObservationSink
{
    private const int MostMembers = 2_000_000_000;

    private readonly ColumnBuilder<int> _members = new(0);
    private readonly ColumnBuilder<int> _places = new(0);
    private readonly ColumnBuilder<int> _sizes = new(2);
    private readonly ColumnBuilder<ObservationKind> _kinds = new(ObservationKind.Game);
    private readonly ColumnBuilder<double> _shares = new(1);
    private readonly ColumnBuilder<GameTraits> _traits = new(GameTraits.None);
    private readonly ColumnBuilder<double> _counts = new(1);
    private readonly ColumnBuilder<double> _weights = new(1);
    private readonly ColumnBuilder<int> _voters = new(RowValues.NoLabel);
    private readonly ColumnBuilder<int> _categories = new(RowValues.NoLabel);
    private readonly ColumnBuilder<double> _times = new(double.NaN);
    private readonly ColumnBuilder<double>[] _features =
    [
        .. Enumerable.Range(0, featureCount).Select(_ => new ColumnBuilder<double>(double.NaN)),
    ];

    private int _rows;
    private int _length;
    private long _skipped;

    public RowValues Values { get; } = new(featureCount);

    public void AddGame(in Game game)
    {
        if (game.Share != 1)
            _shares.Set(_rows, game.Share);
        if (game.Traits != GameTraits.None)
            _traits.Set(_rows, game.Traits);
        AddRow([game.First, game.Second], game.Count);
    }

    public void AddChoice(ReadOnlySpan<int> winnerFirst, double count) =>
        AddSet(ObservationKind.Choice, winnerFirst, count);

    public void AddRanking(ReadOnlySpan<int> bestFirst, double count) =>
        AddSet(ObservationKind.Ranking, bestFirst, count);

    public void AddTiedRanking(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count)
    {
        for (var i = 0; i < places.Length; i++)
            _places.Set(_length + i, places[i]);
        AddSet(ObservationKind.TiedRanking, bestFirst, count);
    }

    public void Skip(long count) => _skipped = long.CreateSaturating((Int128)_skipped + count);

    public void Flush() { }

    public Observations Build() =>
        new()
        {
            Count = _rows,
            Members = _members.Build(_length) ?? [],
            Offsets = BuildOffsets(),
            Kinds = _kinds.Build(_rows),
            Places = _places.Build(_length),
            Shares = _shares.Build(_rows),
            Traits = _traits.Build(_rows),
            Counts = _counts.Build(_rows),
            Weights = _weights.Build(_rows),
            Voters = _voters.Build(_rows),
            VoterNames = Values.Voters.All,
            Categories = _categories.Build(_rows),
            CategoryNames = Values.Categories.All,
            Times = _times.Build(_rows),
            Features = Array.ConvertAll(_features, column => column.Build(_rows) ?? []),
            Skipped = _skipped,
        };

    private int[]? BuildOffsets()
    {
        if (_sizes.Build(_rows) is not { } sizes)
            return null;
        var offsets = new int[_rows + 1];
        for (var row = 0; row < _rows; row++)
            offsets[row + 1] = offsets[row] + sizes[row];
        return offsets;
    }

    private void AddSet(ObservationKind kind, ReadOnlySpan<int> members, double count)
    {
        // A set of two is a game, unless it has places, which may be equal.
        if (members.Length > 2 || kind == ObservationKind.TiedRanking)
        {
            _kinds.Set(_rows, kind);
            _sizes.Set(_rows, members.Length);
        }

        AddRow(members, count);
    }

    private void AddRow(ReadOnlySpan<int> members, double count)
    {
        if (_length > MostMembers)
            throw new Fault("The input has too many rows to hold in memory.", "Give it as counts.").ToException();
        foreach (var member in members)
            _members.Set(_length++, member);
        if (count != 1)
            _counts.Set(_rows, count);
        AddValues();
        _rows++;
    }

    private void AddValues()
    {
        if (Values.Weight != 1)
            _weights.Set(_rows, Values.Weight);
        if (Values.Voter != RowValues.NoLabel)
            _voters.Set(_rows, Values.Voter);
        if (Values.Category != RowValues.NoLabel)
            _categories.Set(_rows, Values.Category);
        if (!double.IsNaN(Values.Time))
            _times.Set(_rows, Values.Time);
        for (var column = 0; column < _features.Length; column++)
            _features[column].Set(_rows, Values.Features[column]);
    }
}
