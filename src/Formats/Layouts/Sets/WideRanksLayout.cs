using System.Runtime.InteropServices;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.Sets;

/// <summary>
/// One ranking a row, with a column for each item's rank or score. The row lists all that were shown.
/// </summary>
internal abstract class WideRanksLayout : Layout
{
    private readonly RankReader _reader;
    private readonly List<RankedItem> _set = [];

    protected WideRanksLayout(Table table, int[] ranks, bool highestIsBest)
        : base(table)
    {
        double[] NumbersIn(Row row) => [.. ranks.Select(column => RankReader.Glance(row[column])).OfType<double>()];
        Ranks = ranks;
        Style = RankStyle.Of(table, highestIsBest, [.. table.Sample.Select(NumbersIn)]);
        _reader = new RankReader(table, Style);
    }

    public override int[] DecidingColumns => Ranks;

    public override int LeastWidth => Columns.Min() + 1;

    protected int[] Ranks { get; }

    protected RankStyle Style { get; }

    protected Setting[] RankSettings =>
        Style.HighestIsBest
            ? [ReadSetting.RankColumns.To(Header.Spell(Ranks)), Style.Setting]
            : [ReadSetting.RankColumns.To(Header.Spell(Ranks))];

    public override void Start() => Style.Tell(Table, Ranks);

    public override void Read(Row row)
    {
        var count = Multiple(row);
        _set.Clear();
        for (var i = 0; i < Ranks.Length; i++)
        {
            if (ItemAt(row, i) is { } item && _reader.Read(row, Ranks[i]) is { } value)
                _set.Add(new RankedItem(item, value));
        }

        if (_reader.Order(CollectionsMarshal.AsSpan(_set)))
            Context.Ranking(_reader.Items, _reader.Places, count);
        else
            Context.Skip(SkipReason.Unplayed, count);
    }

    /// <summary>The item whose rank is in one of <see cref="Ranks"/>, or null if the row has none there.</summary>
    protected abstract int? ItemAt(Row row, int index);
}

/// <summary>Each column is named for its item.</summary>
internal sealed class RankPerItemLayout(Table table, int[] ranks, bool highestIsBest)
    : WideRanksLayout(table, ranks, highestIsBest)
{
    private readonly string[] _names = ItemHeadings.NamesOf(table.Header, ranks);
    private readonly int?[] _ids = new int?[ranks.Length];

    public override string Description =>
        $"one ranking a row, with a column for each of {SafeText.QuoteSome(_names, 4)}, {Style.Description} number";

    public override int[] Columns => Ranks;

    public override int[] ItemColumns => [];

    public override Setting[] Settings => RankSettings;

    public override void Start()
    {
        base.Start();

        // Under names such as V1, V2 and V3, a matrix of orderings looks just like one of ranks.
        var areUnnamed = _names.All(name =>
            name is [_, .., >= '0' and <= '9'] && !name.AsSpan(1).ContainsAnyExceptInRange('0', '9')
        );
        if (!areUnnamed || Table.Options.Columns.Ranks is not null)
            return;
        Context.Warn(
            "ranks or items",
            $"the numbers in {Header.QuoteSome(Ranks, 4)} are read as ranks, though they could be items.",
            $"If they are items, the best first, use {ReadSetting.ItemColumns.To(Header.Spell(Ranks))}.",
            $"If they are ranks, {Settings[0]} says so."
        );
    }

    protected override int? ItemAt(Row row, int index) => _ids[index] ??= Table.Item(_names[index], Ranks[index]);
}

/// <summary>Each column of ranks has a column of items to go with it, as system1rank has system1.</summary>
internal sealed class ItemsAndRanksLayout(Table table, int[] items, int[] ranks, bool highestIsBest)
    : WideRanksLayout(table, ranks, highestIsBest)
{
    private readonly ItemLists _lists = new(table, items, commasSeparate: false);

    public override string Description =>
        $"one ranking a row, of {Header.QuoteSome(items, 3)}, {Style.Description} of {Header.QuoteSome(Ranks, 3)}";

    public override int[] Columns => [.. items, .. Ranks];

    public override int[] ItemColumns => items;

    public override Setting[] Settings => [ReadSetting.ItemColumns.To(Header.Spell(items)), .. RankSettings];

    protected override int? ItemAt(Row row, int index) =>
        _lists.IsBlank(row[items[index]]) ? null : Table.Item(row, items[index]);
}
