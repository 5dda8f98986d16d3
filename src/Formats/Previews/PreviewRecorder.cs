using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Formats.Containers;
using DistributedSampler.Formats.Layouts;
using DistributedSampler.Formats.Layouts.Choosing;
using DistributedSampler.Formats.Layouts.Sets;
using DistributedSampler.Formats.Stages;

namespace DistributedSampler.Formats.Previews;

/// <summary>Watches the real reader at work on the first rows, so that a preview cannot differ from a read.</summary>
internal sealed class PreviewRecorder : IObservationSink, IRowStage
{
    private const int MostRows = 8;
    private const int MostColumns = 200;
    private const int MostValues = 30;
    private const int MostComparisonsOfRow = 3;
    private const int LongestCell = 100;

    private readonly ItemNames _names = new();
    private readonly List<string> _looseComparisons = [];
    private readonly CancellationTokenSource _enough;
    private Header _header = new([]);
    private PreviewColumn[] _columns = [];
    private List<Row> _firstRows = [];
    private PreviewRow[] _rows = [];
    private Layout? _layout;
    private List<string>? _ofCurrentRow;
    private int _rowsSeen;

    private PreviewRecorder(CancellationTokenSource enough) => _enough = enough;

    public RowValues Values { get; } = new();

    public bool NeedsColumns => false;

    /// <summary>Whether comparisons may come later than their rows, or from no rows at all.</summary>
    private bool AreComparisonsLoose => _layout is null or LongLayout || _layout.Table.Context.HasHeldRows;

    /// <summary>An input that cannot be read still shows what was found of it, since that is what mends it.</summary>
    public static Preview Read(Stream input, ReadOptions options, CancellationToken cancel)
    {
        using var enough = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        var recorder = new PreviewRecorder(enough);
        var watched = options with { Recorder = recorder, Stages = [recorder], AllowFractions = true, Notify = null };
        try
        {
            ComparisonReader.Read(input, "", watched, recorder._names, recorder, enough.Token);
        }
        catch (Exception error) when (error is InvalidInputException or OperationCanceledException)
        {
            cancel.ThrowIfCancellationRequested();
        }

        return recorder.Build();
    }

    /// <summary>Hears of the header and the rows that were read ahead, before their reading is chosen.</summary>
    public void Found(IReadOnlyList<string> names, IReadOnlyList<Row> rows, Predicate<int> isBulky)
    {
        List<string> allNames = [.. names];
        foreach (var keys in rows.OfType<HeldRow>().Select(row => row.Keys).OfType<string[]>().Distinct())
            RowPlans.AddKeys(allNames, keys);
        _header = new Header(allNames);
        if (_header.Width == 0)
            return;

        List<Row> data = [.. rows.Where(row => RowShape.IsData(row, _header))];
        var sample = new Sample(data, isWhole: false, isBulky);
        int[] columns = [.. Enumerable.Range(0, Math.Min(_header.Width, MostColumns))];
        _columns = Array.ConvertAll(columns, column => ColumnOf(sample, column));
        _firstRows = [.. data.Take(MostRows)];
        PreviewRow Copy(Row row) => new(Array.ConvertAll(columns, at => isBulky(at) ? "…" : Shown(row[at])));
        _rows = [.. _firstRows.Select(Copy)];
    }

    /// <summary>Hears of each reading that is chosen. Records may have several, and the first is shown.</summary>
    public void Chosen(Layout layout) => _layout ??= layout;

    public RowStep Bind(Table table) => See;

    public void AddGame(in Game game)
    {
        if (NextPlace() is { } comparisons)
            comparisons.Add(Examples.Of(game, _names));
    }

    public void AddChoice(ReadOnlySpan<int> winnerFirst, double count) =>
        NextPlace()?.Add(Examples.OfChoice(winnerFirst, count, _names));

    public void AddRanking(ReadOnlySpan<int> bestFirst, double count) =>
        AddTiedRanking(bestFirst, [.. Enumerable.Range(0, bestFirst.Length)], count);

    public void AddTiedRanking(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count) =>
        NextPlace()?.Add(Examples.OfRanking(bestFirst, places, count, _names));

    public void Skip(long count) { }

    public void Flush() { }

    private static string Shown(ReadOnlySpan<char> cell)
    {
        var text = cell.Length <= LongestCell ? cell.ToString() : $"{cell[..LongestCell]}…";
        return text.TrimStart(Row.ListMark).Replace($"{Row.ListMark}", ", ", StringComparison.Ordinal);
    }

    private PreviewColumn ColumnOf(Sample sample, int column)
    {
        var profile = sample.IsBulky(column) ? new ColumnProfile([], column) : sample.Column(column);
        var areFew = profile.Distinct.Count is > 0 and <= MostValues;
        var canBeListed = areFew && profile.Distinct.All(cell => Shown(cell) == cell);
        return new PreviewColumn
        {
            Name = Shown(_header.Names[column]),
            Key = _header.Spell(column),
            Role = ColumnRole.Unused,
            IsNumeric = profile.IsNumeric,
            Values = canBeListed ? [.. profile.Distinct.Order(StringComparer.Ordinal)] : null,
        };
    }

    private bool See(Row row)
    {
        // Rows that were only peeked at come again as the source itself, in their order.
        var index = row is HeldRow ? _firstRows.IndexOf(row) : _rowsSeen;
        _rowsSeen++;
        var isShown = index >= 0 && index < _rows.Length;
        _ofCurrentRow = isShown ? _rows[index].ReadAs = [] : null;
        if (!isShown && !AreComparisonsLoose)
            _enough.Cancel();
        return true;
    }

    /// <summary>Where the next comparison's words go; null if they are not wanted.</summary>
    private List<string>? NextPlace()
    {
        if (!AreComparisonsLoose)
            return _ofCurrentRow is { Count: < MostComparisonsOfRow } ? _ofCurrentRow : null;
        if (_looseComparisons.Count < MostRows)
            return _looseComparisons;
        _enough.Cancel();
        return null;
    }

    private Preview Build()
    {
        var columns = _columns.Select((column, index) => column with { Role = RoleOf(index) });
        var rows = AreComparisonsLoose ? Array.ConvertAll(_rows, row => new PreviewRow(row.Cells)) : _rows;
        return new Preview([.. columns], rows, [.. _looseComparisons], _layout?.Settings ?? []);
    }

    private ColumnRole RoleOf(int column) =>
        _layout switch
        {
            null => ColumnRole.Unused,
            _ when _layout.Multiplier?.Column == column => ColumnRole.Count,
            _ when _layout.ItemColumns.Contains(column) => ColumnRole.Item,
            _ when _layout.DecidingColumns.Contains(column) => ColumnRole.Result,
            _ when _layout.Columns.Contains(column) || _layout.Table.AllAsked.Contains(column) => ColumnRole.Other,
            _ => ColumnRole.Unused,
        };
}
