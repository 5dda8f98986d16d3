using DistributedSampler.Core.Data;
using MathNet.Numerics;

namespace DistributedSampler.Core.Guarantees;

/// <summary>
/// Watches comparisons go by for signs that they are sorted by result. Input in the order it happened soon shows that it
/// is not, and costs nothing from then on.
/// </summary>
internal sealed class SortedOrder
{
    /// <summary>The chance below which an order is taken as sorted. It bounds the false alarms of one look.</summary>
    private const double FalseAlarmRate = 1e-7;

    private const int MostPairsWatched = 1 << 16;

    private readonly Grouping _byWinner = new(place: 0);
    private readonly Grouping _byLoser = new(place: 1);
    private Dictionary<(int, int), PairRecord>? _pairs = [];

    /// <summary>No item has yet won again after another's win, as is so until the end of input sorted by winner.</summary>
    public bool MayBeSortedByWinner => !_byWinner.IsBroken;

    public bool IsEvident =>
        Math.Min(Math.Min(_byWinner.LogChance, _byLoser.LogChance), LogChanceOfPairs()) < Math.Log(FalseAlarmRate);

    public static bool IsEvidentIn(Block rows)
    {
        var order = new SortedOrder();
        for (var row = 0; row < rows.Count && order.IsWatching; row++)
            order.Add(rows[row]);
        return order.IsEvident;
    }

    /// <summary>False once the order has shown that it is not sorted.</summary>
    public bool IsWatching => !_byWinner.IsBroken || !_byLoser.IsBroken || _pairs is not null;

    public void Add(ReadOnlySpan<int> winnerFirst)
    {
        _byWinner.Add(winnerFirst);
        _byLoser.Add(winnerFirst);
        if (_pairs is not null && (winnerFirst.Length > 2 || !TryRecord(winnerFirst[0], winnerFirst[1])))
            _pairs = null;
    }

    /// <summary>False when a pair's result switches back, which it never does in sorted input.</summary>
    private bool TryRecord(int winner, int loser)
    {
        var key = (Math.Min(winner, loser), Math.Max(winner, loser));
        var record = _pairs!.GetValueOrDefault(key, new PairRecord(winner, 0, 0));
        if (winner == record.FirstWinner && record.LaterWins > 0)
            return false;
        _pairs![key] =
            winner == record.FirstWinner
                ? record with
                {
                    FirstWins = record.FirstWins + 1,
                }
                : record with
                {
                    LaterWins = record.LaterWins + 1,
                };
        return _pairs.Count <= MostPairsWatched;
    }

    /// <summary>A pair's results are equally likely in every order, and two of those have one side's wins first.</summary>
    private double LogChanceOfPairs()
    {
        var split = _pairs?.Values.Where(pair => pair.LaterWins > 0) ?? [];
        return split.Sum(pair =>
            Math.Log(2) - SpecialFunctions.BinomialLn(pair.FirstWins + pair.LaterWins, pair.FirstWins)
        );
    }

    private readonly record struct PairRecord(int FirstWinner, int FirstWins, int LaterWins);

    /// <summary>Whether the rows that have the same item at one place all stand together.</summary>
    private sealed class Grouping(int place)
    {
        /// <summary>A champion who stays on for longer than this, on average, is not taken for one.</summary>
        private const int LongestReign = 20;

        private readonly HashSet<int> _seen = [];
        private int _current = -1;
        private int _stretch;
        private int _rows;
        private double _logOrders;
        private bool _winnerStaysOn = true;

        public bool IsBroken { get; private set; }

        /// <summary>Of all orders of these rows, the share in which each item's rows stand together.</summary>
        public double LogChance
        {
            get
            {
                var isLadder = _winnerStaysOn && _seen.Count > 2 && _rows < LongestReign * _seen.Count;
                return IsBroken || isLadder ? 0 : SpecialFunctions.FactorialLn(_seen.Count) - _logOrders;
            }
        }

        public void Add(ReadOnlySpan<int> row)
        {
            if (IsBroken)
                return;
            if (row[place] != _current)
            {
                IsBroken = !_seen.Add(row[place]) || (place > 0 && row.Length > 2);
                _winnerStaysOn &= _current < 0 || row.Contains(_current);
                _current = row[place];
                _stretch = 0;
            }

            _rows++;
            _stretch++;
            _logOrders += Math.Log((double)_rows / _stretch);
        }
    }
}
