using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Layouts.Pairs;
using DistributedSampler.Formats.Layouts.Sets;

namespace DistributedSampler.Formats.Layouts;

/// <summary>
/// Finds the column that counts or weighs a layout's rows, and checks on the first rows that it does.
/// </summary>
internal sealed class MultiplierFinder(Layout layout)
{
    /// <summary>People, horses and weight classes weigh more than this, and rows seldom all do.</summary>
    private const double LeastBodyWeight = 20;

    private const double MostBodyWeight = 500;
    private const int LeastRepeats = 4;
    private const int LeastSequence = 5;

    private static readonly WordList CountWords = new("count counts freq frequency votes times n");
    private static readonly WordList Measures = new(
        "time seconds secs ms duration score margin age length token tokens word words char turn turns rating elo "
            + "confidence best year level round rounds sets"
    );

    private readonly Table _table = layout.Table;
    private readonly Header _header = layout.Table.Header;
    private readonly Sample _sample = layout.Table.Sample;
    private readonly HashSet<int> _used = [.. layout.Columns];

    /// <summary>The columns that the user named as counts or weights, or that have a usual name for them.</summary>
    public static IEnumerable<int> Columns(Table table)
    {
        var chosen = table.Options.Columns;
        var usual = table.Header.FindAll(ColumnKeys.Counts).Take(1).Concat(table.Header.FindAll(ColumnKeys.Weights));
        var name = chosen.Weight ?? chosen.Count;
        return name is not ColumnChoices.None && table.Header.Named(name) is { } named ? [named, .. usual] : usual;
    }

    public Multiplier? Find()
    {
        var chosen = _table.Options.Columns;
        var name = chosen.Weight ?? chosen.Count;
        if (name == ColumnChoices.None)
            return null;
        if (_header.Named(name) is { } named)
            return new Multiplier(_table, named, isWeight: chosen.Weight is not null);
        var counts = layout.MayBeCounted ? Unused(ColumnKeys.Counts).FindAll(IsCount) : [];
        var weights = layout is PairLayout || layout.MayBeCounted ? Unused(ColumnKeys.Weights).FindAll(IsWeight) : [];
        if (counts.Count > 0 && weights.Count > 0)
        {
            throw new BadInputException(
                $"there is a column of counts, {_header.Quote(counts[0])}, and one of weights, "
                    + $"{_header.Quote(weights[0])}.",
                $"To count the rows by the former, use {Counting(counts[0])}.",
                $"To weigh them by the latter, use {Weighing(weights[0])}."
            );
        }

        if (weights.Count > 0)
            return new Multiplier(_table, _header.Unique(weights[0]), isWeight: true);
        if (counts.Count == 0)
            return FindByRows() is { } found ? new Multiplier(_table, found, isWeight: false) : null;
        WarnOfOtherCounts(counts[0], counts.Skip(1).Concat(LooseCounts()));
        return new Multiplier(_table, _header.Unique(counts[0]), isWeight: false);
    }

    private static bool IsRowNumber(ColumnProfile cells) => cells.IsSequence && cells.Cells.Count >= LeastSequence;

    private List<int> Unused(WordList keys) => _header.FindAll(keys).FindAll(column => !_used.Contains(column));

    private Setting Counting(int column) => ReadSetting.CountColumn.To(_header.Spell(column));

    private Setting Weighing(int column) => ReadSetting.WeightColumn.To(_header.Spell(column));

    private bool IsCount(int column)
    {
        var name = _header.Quote(column);
        var off = ReadSetting.CountColumn.To(ColumnChoices.None);
        if (_header.Keys[column] == "wins" && _header.First("losses") is not null)
            return false;
        var cells = _sample.Column(column);
        if (_header.Keys[column] == "n" && IsRowNumber(cells) && cells.Values[0] <= 1)
        {
            Warn(
                $"column {name} numbers the rows, so it is not read as a count.",
                $"If it is one, use {Counting(column)}."
            );
            return false;
        }

        if (BelongsToItems(column))
            Warn(
                $"column {name} is read as a count of rows, though it never varies for an item.",
                $"To ignore it, use {off}."
            );
        return true;
    }

    private bool IsWeight(int column)
    {
        var name = _header.Quote(column);
        var cells = _sample.Column(column);
        Phrase ignore =
            $"If it is a weight class or a body weight, use {ReadSetting.WeightColumn.To(ColumnChoices.None)}.";
        if (cells.Cells.Count > 0 && 2 * cells.Cells.Count(cell => Numbers.Glance(cell) is null) > cells.Cells.Count)
            return false;
        var isHeavy =
            cells.Cells.Count > 0 && cells.Distinct.All(cell => Numbers.Glance(cell) is null or >= LeastBodyWeight);
        if (layout is LongLayout sets && isHeavy && Varies(column, sets.Long.Ids))
        {
            _table.Context.Note($"column {name} differs within a set, so it is not read as the set's weight");
            return false;
        }

        if (isHeavy && BelongsToItems(column))
        {
            Warn(
                $"column {name} never varies for an item, so it is not read as a weight of rows.",
                $"If it is one, use {Weighing(column)}."
            );
            return false;
        }

        if (BelongsToItems(column))
            Warn($"column {name} is read as a weight of rows, though it never varies for an item.", ignore);
        else if (isHeavy && MayBeBodyWeights(cells))
            Warn(
                $"column {name} is read as a weight of rows, so that the first counts as "
                    + $"{SafeText.Quote(cells.Cells[0])} comparisons.",
                ignore
            );
        return true;
    }

    /// <summary>
    /// Weights that total a pair's wins give each pair one row, and seldom stay in so narrow a range.
    /// </summary>
    private bool MayBeBodyWeights(ColumnProfile cells) =>
        cells.Values.All(weight => weight <= MostBodyWeight) || !_sample.AreUnique(layout.Columns);

    /// <summary>
    /// In a table of totals no comparison has two rows. There a column such as size is their count, and any lone column
    /// of whole numbers may be.
    /// </summary>
    private int? FindByRows()
    {
        if (!layout.MayBeCounted || layout is LongLayout or ScoresLayout or MarginLayout)
            return null;
        var unused = _header.Columns.Except(_used).Except(_table.AllAsked);
        int[] spare = [.. unused.Where(column => !ColumnKeys.IsLabel(_header, column))];
        var loose = LooseCounts().Intersect(spare).ToList();
        if (loose.Count == 0 && (spare.Length != 1 || layout is not PairLayout || !MayCount(spare[0])))
            return null;
        var areTotals = _sample.Count >= (spare.Length == 1 ? 2 : 3) && _sample.AreUnique(layout.Columns);
        if (areTotals && loose.Count > 0)
        {
            WarnOfOtherCounts(loose[0], loose.Skip(1));
            return loose[0];
        }

        if (loose.Count > 0 || (areTotals && _sample.Count > 2))
        {
            var column = loose.Count > 0 ? loose[0] : spare[0];
            Warn(
                $"each row counts once, though column {_header.Quote(column)} may say how often it happened.",
                $"If it does, use {Counting(column)}.",
                $"If not, {ReadSetting.CountColumn.To(ColumnChoices.None)} says so."
            );
        }

        return null;
    }

    private IEnumerable<int> LooseCounts()
    {
        bool IsNamedSo(int column)
        {
            var words = _header.Words(column);
            var isShort = words is [_, _] or [_, "of", _];
            return ColumnKeys.LooseCounts.Has(_header.Keys[column])
                || (isShort && words.Any(CountWords.Has) && !IsOfOneSide(column));
        }

        return _header.Columns.Where(column => !_used.Contains(column) && IsNamedSo(column) && MayCount(column));
    }

    private bool IsOfOneSide(int column) =>
        ColumnPair
            .FindAll(_header, [.. ItemPairs.SideMarks, .. ItemPairs.ResultMarks])
            .Exists(pair => pair.Both.Contains(column));

    private bool MayCount(int column)
    {
        if (_sample.IsBulky(column) || _header.Words(column).Any(Measures.Has))
            return false;
        var cells = _sample.Column(column);
        return cells.IsWhole
            && cells.Cells.Count == _sample.Count
            && !IsRowNumber(cells)
            && cells.Values.Min() >= 0
            && cells.Values.Max() > 1;
    }

    private void WarnOfOtherCounts(int taken, IEnumerable<int> others)
    {
        bool Differs(int other) => _sample.Any(row => !row[other].SequenceEqual(row[taken]));
        foreach (var other in others.Where(Differs).Take(1))
        {
            Warn(
                $"the rows are counted by {_header.Quote(taken)}, though {_header.Quote(other)} gives other counts.",
                $"To count by the latter, use {Counting(other)}.",
                $"If the former is right, {Counting(taken)} says so."
            );
        }
    }

    /// <summary>Whether a column differs from item to item, but is the same wherever one item comes back.</summary>
    private bool BelongsToItems(int column)
    {
        var cells = _sample.Column(column);
        var mostlyOnes = 2 * cells.Values.Count(value => value == 1) > cells.Values.Length;
        if (cells.Distinct.Count < 2 || mostlyOnes)
            return false;
        bool Owns(int items) =>
            _sample.Count - _sample.Column(items).Distinct.Count >= LeastRepeats && !Varies(column, [items]);
        return layout.ItemColumns.Take(2).Any(Owns);
    }

    /// <summary>Whether a column has two values among rows that are the same in other columns.</summary>
    private bool Varies(int column, int[] among) =>
        _sample
            .GroupBy(row => Sample.Join(row, among), row => row[column].ToString())
            .Any(cells => cells.Distinct().Count() > 1);

    private void Warn(Phrase cause, params Phrase[] remedies) => _table.Context.Warn("multiplier", cause, remedies);
}
