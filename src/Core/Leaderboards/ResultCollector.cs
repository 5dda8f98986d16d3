using System.Runtime.CompilerServices;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Leaderboards.Terms;
using DistributedSampler.Core.Models;
using DistributedSampler.Core.Models.Pairs;

namespace DistributedSampler.Core.Leaderboards;

/// <summary>Turns observations into the results of a likelihood, and keeps which observation each came from.</summary>
internal sealed class ResultCollector : ChoiceSplitter
{
    private readonly int[]? _newIds;
    private readonly int _itemCount;
    private readonly LeaderboardOptions _options;
    private readonly bool _keepsTies;
    private readonly BlockBuilder _rows;
    private readonly int[] _members;
    private double[] _counts;
    private int[] _sources;
    private bool[] _isTie;
    private int _source;
    private double _total;
    private double _tied;

    public ResultCollector(Observations observations, FittedItems items, LeaderboardOptions options)
    {
        Observations = observations;
        Names = items.Names;
        _newIds = items.NewIds;
        _itemCount = items.Names.Count;
        _options = options;
        _keepsTies = options.HasTerms;
        _rows = new BlockBuilder(observations.Count);
        _members = new int[Math.Min(_itemCount, Limits.SetSize)];
        _counts = new double[observations.Count];
        _sources = new int[observations.Count];
        _isTie = new bool[observations.Count];
        Collect();
        Rows = _rows.Build();
    }

    public Observations Observations { get; }

    public IReadOnlyList<string> Names { get; }

    public Block Rows { get; }

    public ReadOnlyMemory<double> Counts => _counts.AsMemory(0, Rows.Count);

    /// <summary>For each result, its row of the observations. They never fall.</summary>
    public ReadOnlySpan<int> Sources => _sources.AsSpan(0, Rows.Count);

    /// <summary>1 if a pair's result lists the items as its game does, and −1 if the second side won.</summary>
    public int SignOf(int result, in Game game) => Rows[result][0] == NewId(game.First) ? 1 : -1;

    public ResultTable ToTable() =>
        new()
        {
            ItemCount = _itemCount,
            Rows = Rows,
            Counts = Counts,
            IsTie = _tied > 0 ? _isTie : null,
            TieShare = _tied / _total,
            Model = PairModels.For(_options.Ties),
            Covariates = Covariates.Of(this, _options),
            Links = _keepsTies ? DistinctPairs.Of(Rows, _itemCount) : new DistinctPairs(Rows, null),
        };

    public override void AddPair(int winner, int loser, double count) => AddPair(winner, loser, count, isTie: false);

    public override void AddTie(int first, int second, double count)
    {
        if (_options.Ties == Ties.Drop)
            return;
        if (_keepsTies)
        {
            AddPair(first, second, count, isTie: true);
            return;
        }

        AddPair(first, second, count / 2);
        AddPair(second, first, count / 2);
    }

    public override void AddChoice(ReadOnlySpan<int> winnerFirst, double count)
    {
        if (NewId(winnerFirst[0]) < 0)
            return;
        var size = 0;
        foreach (var item in winnerFirst)
        {
            if (NewId(item) >= 0)
                _members[size++] = NewId(item);
        }

        if (size < 2)
            return;
        Describe(count, isTie: false);
        _rows.Add(_members.AsSpan(0, size));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collect()
    {
        for (_source = 0; _source < Observations.Count; _source++)
        {
            if (Observations.KindOf(_source) == ObservationKind.Game)
                Observations.GameAt(_source).AddTo(this);
            else
                Observations.Replay(_source, this);
        }
    }

    private int NewId(int id) => _newIds?[id] ?? id;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPair(int first, int second, double count, bool isTie)
    {
        if (NewId(first) < 0 || NewId(second) < 0)
            return;
        Describe(count, isTie);
        _rows.AddPair(NewId(first), NewId(second));
    }

    /// <summary>Fills in the columns of the result that is about to be added.</summary>
    private void Describe(double count, bool isTie)
    {
        var result = _rows.Count;
        if (result == _counts.Length)
        {
            var capacity = (int)Math.Min(Array.MaxLength, 16 + (1.5 * result));
            Array.Resize(ref _counts, capacity);
            Array.Resize(ref _sources, capacity);
            Array.Resize(ref _isTie, capacity);
        }

        _counts[result] = count;
        _sources[result] = _source;
        _isTie[result] = isTie;
        _total += count;
        _tied += isTie ? count : 0;
    }
}
