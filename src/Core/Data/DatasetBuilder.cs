using System.Runtime.CompilerServices;

namespace DistributedSampler.Core.Data;

/// <summary>Gathers whole comparisons from one or more inputs into a <see cref="Dataset"/>.</summary>
internal sealed class DatasetBuilder(ItemNames names) : IComparisonSink, IWinsSink
{
    public const string WhyWholeComparisons =
        "An exact sample needs whole comparisons, each an independent draw with one winner, so only `fit` can use weights and fractions.";

    /// <summary>Past this the log takes over, which needs half the room.</summary>
    private const int MostSingles = 1 << 26;

    private readonly RowLog _log = new();

    /// <summary>The rows, for as long as each is a single win of a pair. Such a table is packed in one pass.</summary>
    private PairList? _singles = new();
    private double _total;

    /// <summary>The log, with all the rows so far.</summary>
    private RowLog Log
    {
        get
        {
            if (_singles is not null)
                LogSingles(_singles.Pages);
            return _log;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddPair(int winner, int loser, double count)
    {
        if (count == 1 && _singles is { Count: < MostSingles })
            _singles.Add(winner, loser);
        else
            Log.AddPair(winner, loser, Whole(count));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddWins(ReadOnlySpan<Pair> wins)
    {
        foreach (var (winner, loser) in wins)
            AddPair(winner, loser, 1);
    }

    public void AddChoice(ReadOnlySpan<int> winnerFirst, double count)
    {
        if (winnerFirst.Length == 2)
            AddPair(winnerFirst[0], winnerFirst[1], count);
        else
            Log.AddChoice(winnerFirst, Whole(count));
    }

    public void AddRanking(ReadOnlySpan<int> bestFirst, double count) => Log.AddRanking(bestFirst, Whole(count));

    public void AddTiedRanking(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count) =>
        Log.AddTiedRanking(bestFirst, places, Whole(count));

    public void AddTie(int first, int second, double count) => Skip((long)Whole(count));

    public void Skip(long count) => _log.Skip(count);

    public void Flush() { }

    public Dataset Build(ItemSelection? selection = null)
    {
        selection ??= ItemSelection.All;
        var singles = selection.KeepsAll ? _singles : null;
        var kept = singles is null ? selection.Apply(Log, names) : Mentioned(singles);
        var (items, newIds) = ItemFilter.Sort(names, kept);
        return (singles is null ? PackLog(items, newIds) : Pack(singles, items, newIds)) with
        {
            UndecidedItems = selection.KeepsAll ? [.. names.All.Where((_, id) => newIds[id] < 0)] : [],
            IsFilteredByAppearances = selection.MinComparisons > 0,
        };
    }

    private void LogSingles(Block[] pages)
    {
        _singles = null;
        foreach (var page in pages)
        {
            _total += page.Count;
            for (var row = 0; row < page.Count; row++)
                _log.AddChoice(page[row], 1);
        }
    }

    private bool[] Mentioned(PairList singles)
    {
        var isMentioned = new bool[names.Count];
        foreach (var page in singles.Pages)
        {
            foreach (var item in page.Members)
                isMentioned[item] = true;
        }

        return isMentioned;
    }

    private Dataset Pack(PairList singles, string[] items, int[] newIds)
    {
        var members = GC.AllocateUninitializedArray<int>(2 * singles.Count);
        var length = 0;
        foreach (var page in singles.Pages)
        {
            foreach (var item in page.Members)
                members[length++] = newIds[item];
        }

        return new Dataset(items, new ComparisonTable(items.Length, Block.OfPairs(members)), _log.Skipped);
    }

    private Dataset PackLog(string[] items, int[] newIds)
    {
        // The first replay only measures, so that the second fills arrays of the right size and none has to grow.
        var measured = new Packer(null);
        _log.Replay(new ItemFilter(newIds, measured));
        var packed = new Packer(measured);
        _log.Replay(new ItemFilter(newIds, packed));
        return new Dataset(items, packed.ToTable(items.Length), packed.Skipped);
    }

    private double Whole(double count)
    {
        if (!double.IsInteger(count))
            throw new InvalidInputException(
                $"The input has a weight, count or outcome of {count}. {WhyWholeComparisons}"
            );
        if ((_total += count) > Limits.TableComparisons)
            throw new InvalidInputException(
                $"The input stands for more than {Limits.TableComparisons:N0} comparisons, which is the limit for sampling. `fit` can still use it."
            );
        return count;
    }

    private sealed class Packer(Packer? size) : IComparisonSink
    {
        private readonly int[]? _members = size is null ? null : new int[size._length];
        private readonly int[]? _offsets =
            size is null || size._length == 2L * size._rows ? null : new int[size._rows + 1];
        private readonly long[]? _repeats = size is { _hasRepeats: true } ? new long[size._rows] : null;
        private readonly bool[]? _isRanking = size is { _hasRankings: true } ? new bool[size._rows] : null;
        private int _rows;
        private int _length;
        private bool _hasRepeats;
        private bool _hasRankings;

        public long Skipped { get; private set; }

        public ComparisonTable ToTable(int itemCount) =>
            new(
                itemCount,
                _offsets is null ? Block.OfPairs(_members) : Block.OfSets(_members, _offsets),
                _repeats,
                _isRanking
            );

        public void AddPair(int winner, int loser, double count) => AddChoice([winner, loser], count);

        public void AddChoice(ReadOnlySpan<int> winnerFirst, double count)
        {
            for (var i = 0; _members is not null && i < winnerFirst.Length; i++)
                _members[_length + i] = winnerFirst[i];
            _length += winnerFirst.Length;
            _hasRepeats |= count != 1;
            _repeats?[_rows] = (long)count;
            _rows++;
            _offsets?[_rows] = _length;
        }

        public void AddRanking(ReadOnlySpan<int> bestFirst, double count)
        {
            _hasRankings = true;
            _isRanking?[_rows] = true;
            AddChoice(bestFirst, count);
        }

        public void AddTie(int first, int second, double count) => Skip((long)count);

        public void Skip(long count) => Skipped = long.CreateSaturating((Int128)Skipped + count);

        public void Flush() { }
    }
}
