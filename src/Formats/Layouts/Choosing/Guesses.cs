using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Layouts.Pairs;
using DistributedSampler.Formats.Layouts.Sets;

namespace DistributedSampler.Formats.Layouts.Choosing;

/// <summary>
/// The readings that a table's rows would allow, though its names say nothing. They are offered, never taken.
/// </summary>
internal sealed class Guesses(Table table)
{
    private const int MostColumnsTried = 40;

    private readonly Header _header = table.Header;
    private readonly Sample _sample = table.Sample;
    private readonly List<int> _columns = [.. ColumnsOf(table)];

    /// <summary>The columns that are worth a look.</summary>
    public static IEnumerable<int> ColumnsOf(Table table)
    {
        var cheap = table.Header.Columns.Take(MostColumnsTried).Where(column => !table.Sample.IsBulky(column));
        return cheap.Where(column => table.Sample.Column(column).Cells.Count > 0);
    }

    public IEnumerable<Phrase> All()
    {
        var items = FindItemColumns();
        if (items.Length == 2)
            return ForPair(ColumnPair.Of(items[0], items[1]));
        if (items.Length > 2)
            return ForSet(items);
        var forLong = LongColumnSets().Take(2).SelectMany(ForLong).ToList();
        return forLong.Count > 0 ? forLong : ForRatings();
    }

    private static Phrase If(string condition, params Setting[] settings) =>
        $"If {condition}, use {ReadSetting.Together(settings)}.";

    /// <summary>
    /// The first columns of text that share many values, but seldom within a row, as those of items do.
    /// </summary>
    private int[] FindItemColumns()
    {
        if (_header.Named(table.Options.Columns.Sides) is { } sides)
            return sides;
        var texts = _columns.FindAll(column => _sample.Column(column) is { IsNumeric: false, IsFlags: false });
        foreach (var first in texts)
        {
            var items = new List<int> { first };
            foreach (var other in texts.Where(other => other > first))
            {
                if (items.TrueForAll(item => Meet(item, other)))
                    items.Add(other);
            }

            if (items.Count > 1)
                return [.. items];
        }

        return [];
    }

    private bool Meet(int one, int other)
    {
        var values = _sample.Column(other).Distinct;
        var shared = values.Count(_sample.Column(one).Distinct.Contains);
        var sameInRow = _sample.Count(row => !row[one].IsEmpty && row[one].SequenceEqual(row[other]));
        return 3 * shared >= values.Count && 10 * sameInRow <= _sample.Count;
    }

    private List<Phrase> ForPair(ColumnPair sides)
    {
        var others = _columns.Except(sides.Both).Where(column => !ColumnKeys.IsLabel(_header, column)).ToList();
        var numbers = others.FindAll(column => _sample.Column(column).IsNumeric);
        var named = ReadSetting.SideColumns.To(_header.Spell(sides.Both));
        var guesses = others.SelectMany(column => ForOutcome(sides, column)).Take(2).ToList();
        if (numbers.Count == 2)
        {
            var scores = $"{_header.Quote(numbers[0])} and {_header.Quote(numbers[1])}";
            var owners = $"{_header.Quote(sides.First)} and {_header.Quote(sides.Second)}";
            var spelled = _header.Spell(numbers);
            var asScores = ReadSetting.ScoreColumns.To(spelled);
            guesses.Add(If($"{scores} are the scores of {owners}, and the higher wins", named, asScores));
            guesses.Add(If("the lower wins", named, asScores, ReadSetting.Best.To("lowest")));
            guesses.Add(If("they are their numbers of wins", named, ReadSetting.WinsColumns.To(spelled)));
        }

        if (guesses.Count > 0)
            return guesses;
        if (numbers is [var only] && !_sample.Column(only).IsUnique)
            guesses.AddRange(ForGrades(sides, only));
        guesses.Add(ForWinner(sides));
        guesses.Add(ForWinner(ColumnPair.Of(sides.Second, sides.First)));
        if (others.Count == 0)
            return guesses;
        guesses.Add(
            $"If other columns give the result, use {named} and one of {ReadSetting.ScoreColumns}, "
                + $"{ReadSetting.WinsColumns}, {ReadSetting.MarginColumn} and {ReadSetting.OutcomeColumn}, "
                + $"whose words {ReadSetting.Outcomes} explains."
        );
        return guesses;
    }

    private IEnumerable<Phrase> ForOutcome(ColumnPair sides, int column)
    {
        var layout = new OutcomeLayout(table, sides, new OutcomeColumn(column, OutcomeSense.Winner));
        var shares = _sample.Select(layout.ShareOf).ToHashSet();
        if (shares.Count > 1 && !shares.Contains(null))
            yield return If($"{_header.Quote(column)} says who won", layout.Settings);
    }

    private IEnumerable<Phrase> ForGrades(ColumnPair sides, int column)
    {
        var values = _sample.Column(column).Values;
        if (values.Min() == values.Max())
            yield break;
        foreach (var scale in new GradeScale[] { new(values.Min(), values.Max()), new(values.Max(), values.Min()) })
        {
            var meaning = $"{scale.FirstWins} is a full win for {_header.Quote(sides.First)}";
            var layout = new GradeLayout(table, sides, column, scale);
            yield return If($"{_header.Quote(column)} holds grades, of which {meaning}", layout.Settings);
        }
    }

    private Phrase ForWinner(ColumnPair items)
    {
        var layout = new WinnerLoserLayout(table, items, null, []);
        return If(layout.Description, layout.Settings);
    }

    private IEnumerable<Phrase> ForSet(int[] items)
    {
        var names = _header.QuoteSome(items, 4);
        var listed = ReadSetting.ItemColumns.To(_header.Spell(items));
        bool NamesOne(int column) => _sample.All(row => items.Any(item => row[item].SequenceEqual(row[column])));
        foreach (var winner in _columns.Except(items).Where(NamesOne).Take(2))
        {
            var named = ReadSetting.WinnerColumn.To(_header.Spell(winner));
            yield return If($"{_header.Quote(winner)} was chosen from {names}", named, listed);
        }

        yield return If($"{names} are a ranking with the best first", listed);
        yield return $"If other columns hold their ranks or scores, add {ReadSetting.RankColumns}.";
    }

    /// <summary>
    /// A column that groups the rows, one of names that come once in a group, and each one of numbers.
    /// </summary>
    private IEnumerable<LongColumns> LongColumnSets()
    {
        var repeating = _columns.FindAll(column => !_sample.Column(column).IsUnique);
        var names = repeating.FindAll(column => !_sample.Column(column).IsNumeric);
        var results = _columns.FindAll(column => _sample.Column(column) is { IsNumeric: true } or { IsFlags: true });
        foreach (var id in repeating.Take(3))
        {
            foreach (var item in names.Where(item => item != id && _sample.AreUnique([id, item])))
                return results.Except([id, item]).Select(result => new LongColumns([id], item, result, null));
        }

        return [];
    }

    private IEnumerable<Phrase> ForLong(LongColumns columns)
    {
        var result = _header.Quote(columns.Result);
        var item = $"{_header.Quote(columns.Item)} of each {_header.Quote(columns.Ids[0])}";
        if (_sample.Column(columns.Result).IsFlags)
            return [If($"{result} marks the chosen {item}", new LongChoiceLayout(table, columns).Settings)];
        var settings = new LongRankingLayout(table, columns, highestIsBest: false).Settings[..3];
        Phrase ForEnd(string end) =>
            If($"the best {item} has the {end} {result}", [.. settings, ReadSetting.Best.To(end)]);
        return [ForEnd("lowest"), ForEnd("highest")];
    }

    private IEnumerable<Phrase> ForRatings()
    {
        var columns = RankPerItemFinder.SmallNumberColumns(table);
        if (columns.Length < 3 || columns.Any(column => _sample.Column(column).IsFlags))
            yield break;
        var listed = ReadSetting.RankColumns.To(_header.Spell(columns));
        yield return If($"{_header.QuoteSome(columns, 4)} are items and a lower number is better", listed);
        yield return If("a higher one is", listed, ReadSetting.Best.To("highest"));
    }
}
