using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Layouts.Pairs;
using DistributedSampler.Formats.Layouts.Sets;
using DistributedSampler.Formats.Layouts.WinTables;

namespace DistributedSampler.Formats.Layouts.Choosing;

/// <summary>Words the refusal of a table that has no reading, with the settings for each that its rows would allow.</summary>
internal sealed class Unrecognized(Table table)
{
    private const int MostColumnsTried = 40;

    private readonly Header _header = table.Header;
    private readonly Sample _sample = table.Sample;

    private IEnumerable<int> Columns =>
        _header
            .Columns.Take(MostColumnsTried)
            .Where(column => !_sample.IsBulky(column) && _sample.Column(column).Cells.Count > 0);

    private bool AreNumbers =>
        _header.Names.All(name => WinTableFinder.IsCount(name))
        && _header.Names is not (["0", "1", ..] or ["", "0", "1", ..]);

    public BadInputException Error()
    {
        var columns = _header.QuoteSome(_header.Columns, 12);
        if (table.Options.Columns.All.FirstOrDefault(name => _header.Named(name) is null) is { } missing)
            return new BadInputException(
                $"there is no column {SafeText.Quote(missing)}.",
                $"The columns are {columns}."
            );
        Phrase cause = $"cannot tell who won from the columns {columns}.";
        const string rename = "Call them winner,loser or left,right,winner.";
        if (table.Options.PlainTextOnly)
            return new BadInputException(cause, rename);
        if (IsHeaderless())
        {
            Phrase[] remedies = [GiveHeader(), "If it is a win table, add names along its top and down its side."];
            return new BadInputException(
                $"{cause} They look like a row of data.",
                AreNumbers ? remedies : remedies[..1]
            );
        }

        Phrase[] guesses = [.. Guesses()];
        return new BadInputException(cause, guesses.Length > 0 ? guesses : [rename, .. General()]);
    }

    private Phrase GiveHeader()
    {
        if (_header.Width == 2)
            return $"If there is no header and the winner comes first, use {ReadSetting.Columns.To("winner,loser")}.";
        return $"If there is no header, give one with {ReadSetting.Columns}, in names such as left,right,winner.";
    }

    private Phrase[] General() =>
        [
            $"Or point to them with {ReadSetting.WinnerColumn} and {ReadSetting.LoserColumn}.",
            $"Two sides take {ReadSetting.SideColumns} and one of {ReadSetting.OutcomeColumn}, "
                + $"{ReadSetting.ScoreColumns} and {ReadSetting.WinsColumns}.",
            $"One item a row takes {ReadSetting.IdColumns}, {ReadSetting.ItemColumn} and {ReadSetting.RankColumn}.",
            GiveHeader(),
        ];

    private bool IsHeaderless() =>
        table.Options.Header is null
        && (
            _header.Columns.Any(column =>
                Columns.Any(other =>
                    !_sample.Column(other).IsNumeric && _sample.Column(other).Distinct.Contains(_header.Names[column])
                )
                && column > 0
            ) || AreNumbers
        );

    private IEnumerable<Phrase> Guesses()
    {
        if (FindItemColumns() is { Length: > 1 } items)
            return items.Length == 2 ? GuessPair(ColumnPair.Of(items[0], items[1])) : GuessSet(items);
        var small = RankPerItemFinder.SmallNumberColumns(table);
        return GuessLong() is [_, ..] sets ? sets
            : small.Length > 2 ? GuessRatings(small)
            : [];
    }

    /// <summary>The columns that share their values, as those of items do, less any that repeats another in each row.</summary>
    private int[] FindItemColumns()
    {
        if (_header.Named(table.Options.Columns.Sides) is { } sides)
            return sides;
        var texts = Columns.Where(column => _sample.Column(column) is { IsNumeric: false, IsFlags: false }).ToList();
        bool Meets(int one, int other) =>
            ItemPairs.Crosses(table, ColumnPair.Of(one, other))
            && 10 * _sample.Count(row => !row[one].IsEmpty && row[one].SequenceEqual(row[other])) <= _sample.Count;
        foreach (var first in texts)
        {
            var items = new List<int> { first };
            foreach (var other in texts.Where(other => other > first))
            {
                if (items.TrueForAll(item => Meets(item, other)))
                    items.Add(other);
            }

            if (items.Count > 1)
                return [.. items];
        }

        return [];
    }

    private IEnumerable<Phrase> GuessPair(ColumnPair sides)
    {
        var others = Columns.Except(sides.Both).Where(column => !ColumnKeys.IsLabel(_header, column)).ToList();
        var outcomes = others
            .Select(column => new OutcomeLayout(table, sides, new OutcomeColumn(column, OutcomeSense.Winner)))
            .Where(layout =>
                _sample.All(row => layout.ShareOf(row) is not null)
                && _sample.Select(layout.ShareOf).Distinct().Count() > 1
            )
            .Take(2)
            .ToList();
        foreach (var layout in outcomes)
            yield return $"If {_header.Quote(layout.ResultColumns[0])} says who won, use {ReadSetting.Together(layout.Settings)}.";
        var numbers = others.FindAll(column => _sample.Column(column).IsNumeric);
        var named = ReadSetting.SideColumns.To(_header.Spell(sides.Both));
        if (numbers.Count == 2)
        {
            var both = $"{_header.Quote(numbers[0])} and {_header.Quote(numbers[1])}";
            var spelled = _header.Spell(numbers);
            yield return $"If {both} are the scores of {_header.Quote(sides.First)} and {_header.Quote(sides.Second)}, use {ReadSetting.Together(named, ReadSetting.ScoreColumns.To(spelled))}.";
            yield return $"If they are their numbers of wins, use {ReadSetting.Together(named, ReadSetting.WinsColumns.To(spelled))}.";
        }
        else if (numbers.Count > 0 && outcomes.Count == 0)
        {
            yield return $"If other columns give the result, use {named} and one of {ReadSetting.OutcomeColumn}, {ReadSetting.ScoreColumns}, {ReadSetting.WinsColumns} and {ReadSetting.MarginColumn}.";
        }

        if (outcomes.Count > 0 || numbers.Count == 2)
            yield break;
        if (
            others.Find(column => _sample.Column(column).Distinct.Count is 2 or 3) is > 0 and var spelt
            && numbers.Count == 0
        )
            yield return $"If {_header.Quote(spelt)} says who won, use {ReadSetting.Together(named, ReadSetting.OutcomeColumn.To(_header.Spell(spelt)))}, and say how with {ReadSetting.Outcomes}.";
        foreach (var pair in new[] { sides, ColumnPair.Of(sides.Second, sides.First) })
        {
            var layout = new WinnerLoserLayout(table, pair, null, []);
            yield return $"If {layout.Description}, use {ReadSetting.Together(layout.Settings)}.";
        }
    }

    private IEnumerable<Phrase> GuessSet(int[] items)
    {
        var listed = ReadSetting.ItemColumns.To(_header.Spell(items));
        bool NamesOne(int column) => _sample.All(row => items.Any(item => row[item].SequenceEqual(row[column])));
        foreach (var winner in Columns.Except(items).Where(NamesOne).Take(2))
            yield return $"If {_header.Quote(winner)} was chosen from {_header.QuoteSome(items, 4)}, use {ReadSetting.Together(ReadSetting.WinnerColumn.To(_header.Spell(winner)), listed)}.";
        yield return $"If {_header.QuoteSome(items, 4)} are a ranking with the best first, use {listed}.";
        yield return $"If other columns hold their ranks or scores, add {ReadSetting.RankColumns}.";
    }

    /// <summary>Looks for a column that groups the rows, one of names that come once in a group, and one of numbers.</summary>
    private Phrase[] GuessLong()
    {
        var repeating = Columns.Where(column => !_sample.Column(column).IsUnique).ToList();
        foreach (var id in repeating.Take(3))
        {
            var items = repeating.Where(column =>
                column != id && !_sample.Column(column).IsNumeric && _sample.AreUnique([id, column])
            );
            foreach (var item in items)
            {
                var results = Columns
                    .Except([id, item])
                    .Where(column => _sample.Column(column) is { IsNumeric: true } or { IsFlags: true });
                if (
                    results
                        .Take(2)
                        .SelectMany(result => GuessResult(new LongColumns([id], item, result, null)))
                        .ToArray()
                    is [_, ..] guesses
                )
                    return guesses;
            }
        }

        return [];
    }

    private IEnumerable<Phrase> GuessResult(LongColumns columns)
    {
        var result = _header.Quote(columns.Result);
        var set = $"{_header.Quote(columns.Item)} of each {_header.Quote(columns.Ids[0])}";
        if (_sample.Column(columns.Result).IsFlags)
        {
            yield return $"If {result} marks the chosen {set}, use {ReadSetting.Together(new LongChoiceLayout(table, columns).Settings)}.";
            yield break;
        }

        var settings = new LongRankingLayout(table, columns, highestIsBest: false).Settings.Take(3).ToList();
        foreach (var end in (string[])["lowest", "highest"])
            yield return $"If the best {set} has the {end} {result}, use {ReadSetting.Together([.. settings, ReadSetting.Best.To(end)])}.";
    }

    private IEnumerable<Phrase> GuessRatings(int[] columns)
    {
        var listed = ReadSetting.RankColumns.To(_header.Spell(columns));
        yield return $"If {_header.QuoteSome(columns, 4)} are items and a lower number is better, use {listed}.";
        yield return $"If a higher one is, use {ReadSetting.Together(listed, ReadSetting.Best.To("highest"))}.";
    }
}
