using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Bulk;
using DistributedSampler.Formats.Containers;
using DistributedSampler.Formats.Layouts.Checks;
using DistributedSampler.Formats.Layouts.Pairs;
using DistributedSampler.Formats.Stages;
using DistributedSampler.Formats.Stages.Filters;

namespace DistributedSampler.Formats.Layouts.Choosing;

/// <summary>
/// All that is done with a row once its reading is chosen: the user's stages, the checks, and the layout.
/// </summary>
internal sealed class RowPlan
{
    private readonly ReadContext _context;
    private readonly Choice _choice;
    private readonly RowShape _shape;
    private RowStep[] _stages = [];
    private bool _areStagesRepeatable;
    private RowChecks? _checks;

    public RowPlan(Choice choice, Table table, RowCursor cursor)
    {
        _context = table.Context;
        _choice = choice;
        Layout = choice.Winner.Candidate.Make(table);
        _shape = new RowShape(Layout, cursor);
    }

    public Layout Layout { get; }

    /// <summary>Other readings, which may suit a row that this one fails on.</summary>
    public Phrase[] Alternatives => _choice.Others.Find(other => other.BadRows.Count == 0)?.Layout.Offer() ?? [];

    /// <summary>What the first rows showed of faults.</summary>
    public Trial Trial => _choice.Winner;

    /// <summary>Has the stages find their columns.</summary>
    /// <param name="header">Every column met so far, which for records may be more than this plan's own.</param>
    public void BindStages(Header header)
    {
        var own = Layout.Table;
        var table = new Table(header, _context, own.Numbers, own.Sample)
        {
            ItemColumns = Layout.ItemColumns,
            ResultColumns = Layout.DecidingColumns,
        };
        _stages = [];
        _areStagesRepeatable = true;
        foreach (var stage in _context.Options.Stages)
        {
            if (stage.Bind(table) is not { } step)
                continue;
            _stages = [.. _stages, step];

            // In bulk, a row that is left out passes by every cell step.
            _areStagesRepeatable &= stage.IsRepeatable && !(stage is ColumnFilter && table.CellSteps.Count > 0);
        }

        own.Asked.UnionWith(table.Asked);
        own.CellSteps.Clear();
        own.CellSteps.AddRange(table.CellSteps);
    }

    /// <summary>Settles what multiplies the rows, and tells the user how they are read.</summary>
    public void Start(string format)
    {
        Layout.Multiplier = new MultiplierFinder(Layout).Find();
        if (Layout.Multiplier is { IsWeight: true })
            _context.Options.OnWeighted?.Invoke();
        Layout.Start();
        if (Layout is PairLayout { Venue: { } venue })
            Layout.Table.Asked.Add(venue);
        _checks = new RowChecks(Layout, _choice);
        var multiplied = Layout.Multiplier is null ? "" : ", " + Layout.Multiplier.Description;
        _context.Understood(format, Layout.Description + multiplied, IgnoredColumns());
    }

    /// <summary>Null unless rows that look alike are read alike.</summary>
    public RepeatableRows? AsRepeatable() =>
        Layout is PairLayout pairs && _areStagesRepeatable && _checks!.AreRepeatable
            ? new RepeatableRows(pairs, _checks, hasStages: _stages.Length > 0)
            : null;

    public void Read(Row row)
    {
        if (!_shape.IsData(row))
            return;
        _context.Rows++;
        _shape.Check(row);
        foreach (var stage in _stages)
        {
            if (stage(row))
                continue;
            _context.Filtered++;
            return;
        }

        foreach (var check in _checks!.Steps)
        {
            if (!check(row))
                return;
        }

        Layout.Read(row);
    }

    private string[] IgnoredColumns()
    {
        var table = Layout.Table;
        int[] used = [.. Layout.Columns, .. table.AllAsked, Layout.Multiplier?.Column ?? -1];
        var ignored = table.Header.Columns.Except(used);
        return [.. ignored.Select(table.Header.Quote)];
    }
}
