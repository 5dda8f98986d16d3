using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.Sets;

/// <summary>Rankings, by each item's rank, time or score.</summary>
internal sealed class LongRankingLayout : LongLayout
{
    private static readonly WordList Contests = new("race heat event game match stage tournament competition hand");

    private static readonly WordList Scores = new("score points pts");

    private readonly RankStyle _style;
    private readonly RankReader _reader;
    private readonly bool _isContest;

    public LongRankingLayout(Table table, LongColumns columns, bool highestIsBest)
        : base(table, columns)
    {
        _style = RankStyle.Of(table, highestIsBest, CompleteSets(table.Sample, columns));
        _reader = new RankReader(table, _style);
        _isContest = _style.HighestIsBest || columns.Ids.Any(id => Contests.OccursIn(table.Header.Keys[id]));
    }

    public override string Description => Describe("rankings", _style.Description);

    public override Setting[] Settings
    {
        get
        {
            Setting[] settings = [.. SetSettings, ReadSetting.RankColumn.To(Header.Spell(Long.Result))];
            return _style.HighestIsBest ? [.. settings, _style.Setting] : settings;
        }
    }

    public override void Start()
    {
        _style.Tell(Table, [Long.Result]);
        if (!_style.HighestIsBest && Table.Options is { HighestIsBest: null, Columns.Rank: null })
        {
            foreach (var scores in Header.FindAll(Scores).Except(Columns).Take(1))
                WarnIfContradicted(scores);
        }

        Context.Ballots.MarksUnranked |= Table.Sample.Any(row => RankReader.IsNoPlace(row[Long.Result]));
    }

    protected override double? ReadValue(Row row)
    {
        var value = _reader.Read(row, Long.Result);
        if (value is null or RankReader.Unranked)
            Context.Ballots.MarksUnranked = true;
        return value;
    }

    protected override void Pass(Span<RankedItem> members, double count)
    {
        if (_reader.Order(members))
            Context.Ballots.Add(_reader.Items, _reader.Places, count, _isContest);
        else
            Context.Skip(members.Length == 1 ? SkipReason.SingleItem : SkipReason.Unplayed, count);
    }

    /// <summary>Holds the ranks against a column of scores, by which the best should mostly have the highest.</summary>
    private void WarnIfContradicted(int scores)
    {
        double? Rank(Row row) => RankReader.Glance(row[Long.Result]);
        double? Score(Row row) => Numbers.Glance(row[scores]);
        var known = Table.Sample.Where(row => Rank(row) is not null && Score(row) is not null);
        var sets = known.GroupBy(row => Sample.Join(row, Long.Ids)).Where(set => set.Count() > 1).ToList();
        var contradicted = sets.Count(set => Score(set.MinBy(Rank)!) < set.Max(Score));
        if (2 * contradicted <= sets.Count)
            return;
        var byScores = new LongRankingLayout(Table, Long with { Result = scores }, highestIsBest: true);
        Context.Warn(
            "contradiction",
            $"in most rankings the best by {Header.Quote(Long.Result)} lacks the highest {Header.Quote(scores)}.",
            $"To go by the latter, use {ReadSetting.Together(byScores.Settings)}.",
            $"If the ranks are right, {_style.Setting} says so."
        );
    }

    /// <summary>The numbers of each set of which the first rows surely hold all.</summary>
    private static List<double[]> CompleteSets(Sample sample, LongColumns columns)
    {
        var ids = sample.Select(row => Sample.Join(row, columns.Ids)).ToList();
        var sets = sample
            .Index()
            .GroupBy(entry => ids[entry.Index], entry => RankReader.Glance(entry.Item[columns.Result]))
            .Select(set => set.OfType<double>().ToArray())
            .ToList();
        if (sample.IsWhole || sets.Count == 0)
            return sets;

        // Of sets that may be incomplete only the numbers themselves are evidence, so each stands alone.
        var runs = ids.Where((id, i) => i == 0 || id != ids[i - 1]).Count();
        return runs == sets.Count && runs > 1
            ? sets[..^1]
            : [.. sets.SelectMany(set => set).Select(value => new[] { value })];
    }
}
