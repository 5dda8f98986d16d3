using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Containers.Json;

/// <summary>
/// The rows of a <see cref="JsonGrid"/>. Labels that say more than a row's number are a first column.
/// </summary>
internal sealed class JsonGridRows : RowSource
{
    private const string LabelColumn = "index";

    /// <summary>A longer number is no row's, but may be a time.</summary>
    private const int MostRowNumberDigits = 8;

    private readonly JsonInput _input;
    private readonly JsonGrid _grid;
    private readonly string _orientation;
    private readonly bool _hasGivenNames;
    private readonly int _labelColumns;
    private readonly JsonRecord _record = new();
    private int _row = -1;
    private int _nextCell;

    /// <param name="input">The text.</param>
    /// <param name="grid">Its cells.</param>
    /// <param name="orientation">As the user is told it.</param>
    /// <param name="options">They may name the columns.</param>
    public JsonGridRows(JsonInput input, JsonGrid grid, string orientation, ReadOptions options)
    {
        _input = input;
        _grid = grid;
        _orientation = orientation;
        _hasGivenNames = options.Header is not null;
        _labelColumns = _hasGivenNames || LabelsOnlyNumberRows(grid) ? 0 : 1;
        _record.Declare(grid.Names.Select(name => name.Trim()));
    }

    public override string Format => _input.Describe($"JSON {_orientation}");

    public override string Place => _row < 0 ? "the column names" : $"index {SafeText.Quote(_grid.RowLabels[_row])}";

    public override bool HasNamedCells => true;

    public static bool AreWholeNumbers(IEnumerable<string> labels) =>
        labels.All(label => label.Length > 0 && !label.AsSpan().ContainsAnyExceptInRange('0', '9'));

    public override IEnumerable<string[]> HeaderCandidates()
    {
        if (!_hasGivenNames)
        {
            // The first row brings the names of the keys that are nested in its cells.
            if (_grid.RowLabels.Count > 0)
                Load(0);
            _nextCell = 0;
            yield return ChangedNames()!;
        }

        if (Read())
            yield return ToArray();
    }

    public override bool Read()
    {
        if (_row + 1 == _grid.RowLabels.Count)
            return false;
        _row++;
        Load(_row);
        NewHeader = _hasGivenNames ? null : ChangedNames();
        return true;
    }

    public override void Dispose() => _record.Dispose();

    protected override ReadOnlySpan<char> Cell(int column) =>
        column < _labelColumns ? _grid.RowLabels[_row] : _record[column - _labelColumns];

    /// <summary>Numbers that repeat are ids, and those that also name columns are the items of a win table.</summary>
    private static bool LabelsOnlyNumberRows(JsonGrid grid)
    {
        var labels = grid.RowLabels;
        if (!AreWholeNumbers(labels) || labels.Any(label => label.Length > MostRowNumberDigits))
            return false;
        var distinct = labels.ToHashSet();
        return distinct.Count == labels.Count && !(AreWholeNumbers(grid.Names) && distinct.Overlaps(grid.Names));
    }

    private string[]? ChangedNames()
    {
        var keys = _record.ChangedKeys();
        return keys is null || _labelColumns == 0 ? keys : [LabelColumn, .. keys];
    }

    private void Load(int row)
    {
        _record.Clear();
        for (; _nextCell < _grid.Cells.Count && _grid.Cells[_nextCell].Row == row; _nextCell++)
        {
            var cell = _grid.Cells[_nextCell];
            _record.SetCell(cell.Column, _input.Bytes[cell.Start..cell.End]);
        }

        Width = _labelColumns + _record.Width;
    }
}
