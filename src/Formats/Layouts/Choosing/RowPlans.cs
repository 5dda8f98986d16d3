using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;
using DistributedSampler.Formats.Layouts.Checks;
using DistributedSampler.Formats.Layouts.Sets;

namespace DistributedSampler.Formats.Layouts.Choosing;

/// <summary>
/// The plans of one input. A table has one. Records name their own columns, and have a plan for each way in which those
/// names fit a reading; a record whose names fit none, such as a fixture with no score, stays with the plan before it.
/// </summary>
internal sealed class RowPlans(RowSource rows, ReadContext context, RowCursor cursor, Numbers numbers)
{
    private const int MostPlans = 100;
    private const int MostRememberedKeys = 1_000;
    private const string NoReading = "";

    private readonly Dictionary<string, RowPlan?> _planOfKind = [];
    private readonly Dictionary<string, string> _kindOfKeys = [];
    private readonly List<RowPlan> _plans = [];
    private readonly List<string> _allKeys = [];

    public IReadOnlyList<RowPlan> All => _plans;

    /// <summary>The plan of a table, which is refused if it has none.</summary>
    public RowPlan ForTable(IReadOnlyList<string> names, IEnumerable<Row> firstRows, bool isWhole)
    {
        var table = NewTable(names, firstRows, isWhole);
        return Choose(table, table.Header) ?? throw Unrecognized.Error(table);
    }

    /// <summary>Makes the plans of the first records, and gives the one to start with.</summary>
    public RowPlan ForRecords(string[] firstKeys, List<HeldRow> records, bool isWhole)
    {
        AddKeys(_allKeys, firstKeys);
        foreach (var keys in records.Select(record => record.Keys).Distinct())
            AddKeys(_allKeys, keys!);
        var kinds = records.Count == 0 ? [KindOf(firstKeys)] : records.ConvertAll(record => KindOf(record.Keys!));
        foreach (var kind in kinds.Distinct().Where(kind => kind != NoReading))
        {
            var alike = records.Where((_, i) => kinds[i] == kind).ToList();
            var names = new List<string>();
            foreach (var keys in alike.Select(record => record.Keys!).DefaultIfEmpty(firstKeys).Distinct())
                AddKeys(names, keys);
            var isAll = isWhole && alike.Count == records.Count;
            _planOfKind[kind] = Choose(NewTable(names, alike, isAll), new Header(_allKeys));
        }

        return _plans.Count > 0 ? _plans[0] : ForTable(_allKeys, records, isWhole);
    }

    /// <summary>The plan for a record whose keys differ from those before it.</summary>
    public RowPlan For(string[] keys, Row record, RowPlan current)
    {
        if (AddKeys(_allKeys, keys) is { } added)
            TakeNewKey(added);
        var kind = KindOf(keys);
        if (kind == NoReading)
            return current;
        if (!_planOfKind.TryGetValue(kind, out var plan))
        {
            var copy = record as HeldRow ?? new HeldRow(record.ToArray(), rows);
            plan = Choose(NewTable(keys, [copy], isWhole: false), new Header(_allKeys));
            _planOfKind[kind] = plan;
        }

        return plan ?? current;
    }

    /// <summary>
    /// Fills in the names that are missing, and gives one of them. A key has the same column in every record.
    /// </summary>
    public static string? AddKeys(List<string> names, string[] keys)
    {
        string? added = null;
        for (var column = 0; column < keys.Length; column++)
        {
            if (column == names.Count)
                names.Add("");
            if (names[column].Length > 0 || keys[column].Length == 0)
                continue;
            names[column] = keys[column];
            added = keys[column];
        }

        return added;
    }

    private void TakeNewKey(string key)
    {
        if (context.Options.Stages.Count > 0)
            _plans.ForEach(plan => plan.BindStages(new Header(_allKeys)));
        if (_plans[0].Layout.ItemColumns.Length > 0)
            return;
        context.Warn(
            "late key",
            $"the key {SafeText.Quote(key)} first comes at {cursor.Place}, after the items were settled, "
                + $"and is ignored.",
            "If it is an item, give it in the first record too."
        );
    }

    private Table NewTable(IReadOnlyList<string> names, IEnumerable<Row> firstRows, bool isWhole)
    {
        var header = new Header(names);
        List<Row> data = [.. firstRows.Where(row => header.Width > 0 && RowShape.IsData(row, header))];
        return new Table(header, context, numbers, new Sample(data, isWhole, rows.IsBulky));
    }

    /// <summary>Equal for keys that call for the same reading of the same columns.</summary>
    private string KindOf(string[] keys)
    {
        var joined = string.Join(Row.ListMark, keys);
        if (_kindOfKeys.TryGetValue(joined, out var kind))
            return kind;
        var table = NewTable(keys, [], isWhole: false);
        var layout = LayoutFinders.FirstFor(table)?.Make(table);
        kind = layout is null
            ? NoReading
            : $"{layout.Identity} {string.Join(',', MultiplierFinder.Columns(table))} {ValidColumn.Find(table)}";
        if (_kindOfKeys.Count == MostRememberedKeys)
            _kindOfKeys.Clear();
        _kindOfKeys.Add(joined, kind);
        return kind;
    }

    private RowPlan? Choose(Table table, Header allColumns)
    {
        if (_planOfKind.Count == MostPlans)
        {
            throw new BadInputException(
                $"the records come in more than {MostPlans} layouts, which is the limit.",
                "Give them the same keys."
            );
        }

        if (new LayoutChooser(table, cursor).Choose() is not { } choice)
            return null;
        var plan = new RowPlan(choice, table, cursor);
        context.Options.Recorder?.Chosen(plan.Layout);
        plan.BindStages(allColumns);
        plan.Start(rows.Format);

        // The rows of one set must meet in one layout, whatever other keys they have.
        var same = _plans.Find(other => other.Layout is LongLayout && other.Layout.Identity == plan.Layout.Identity);
        if (same is not null)
            return same;
        _plans.Add(plan);
        return plan;
    }
}
