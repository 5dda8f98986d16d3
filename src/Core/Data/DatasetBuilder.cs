namespace DistributedSampler.Core.Data;

/// <summary>Gathers whole comparisons from one or more inputs into a <see cref="Dataset"/>.</summary>
internal sealed class DatasetBuilder(ItemNames names) : IComparisonSink
{
    public const string WhyWholeComparisons =
        "An exact sample needs whole comparisons, each an independent draw with one winner, so only `fit` can use weights and fractions.";

    private readonly RowLog _log = new();
    private double _total;

    public void AddPair(int winner, int loser, double count) => _log.AddPair(winner, loser, Whole(count));

    public void AddChoice(ReadOnlySpan<int> winnerFirst, double count) => _log.AddChoice(winnerFirst, Whole(count));

    public void AddRanking(ReadOnlySpan<int> bestFirst, double count) => _log.AddRanking(bestFirst, Whole(count));

    public void AddTiedRanking(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count) =>
        _log.AddTiedRanking(bestFirst, places, Whole(count));

    public void AddTie(int first, int second, double count) => _log.AddTie(first, second, Whole(count));

    public void Skip(long count) => _log.Skip(count);

    public void Flush() { }

    public Dataset Build(ItemSelection? selection = null)
    {
        selection ??= ItemSelection.All;
        var (items, newIds) = ItemFilter.Sort(names, selection.Apply(_log, names));

        // The first replay only measures, so that the second fills arrays of the right size and none has to grow.
        var measured = new Packer(null);
        _log.Replay(new ItemFilter(newIds, measured));
        var packed = new Packer(measured);
        _log.Replay(new ItemFilter(newIds, packed));
        return new Dataset(items, packed.ToTable(items.Length), packed.Skipped)
        {
            UndecidedItems = selection.KeepsAll ? [.. names.All.Where((_, id) => newIds[id] < 0)] : [],
            IsFilteredByAppearances = selection.MinComparisons > 0,
        };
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
