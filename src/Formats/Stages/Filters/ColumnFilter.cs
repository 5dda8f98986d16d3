using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Slices;
using DistributedSampler.Formats.Containers;
using DistributedSampler.Formats.Layouts;

namespace DistributedSampler.Formats.Stages.Filters;

/// <summary>Keeps the rows whose cell in one column has any of the wanted values, and none of the unwanted.</summary>
internal sealed class ColumnFilter : IRowStage
{
    private const int MostValuesRemembered = 1_000;

    private readonly Condition[] _conditions;
    private readonly bool _wantsSome;
    private readonly PerInput<Seen> _seen = new();

    private ColumnFilter(Condition[] conditions)
    {
        _conditions = conditions;
        _wantsSome = conditions.Any(condition => !condition.IsNegated);
    }

    /// <summary>Whether an input so far has shown that the column holds the results, or follows them.</summary>
    public bool FollowsResults { get; private set; }

    public bool IsRepeatable => true;

    private string Column => _conditions[0].Column;

    /// <summary>A filter for each column that the conditions name. A row must pass them all.</summary>
    public static IEnumerable<ColumnFilter> Of(IEnumerable<Condition> conditions)
    {
        static string KeyOf(string column) => Header.Key(column) is { Length: > 0 } key ? key : column;

        return conditions.GroupBy(condition => KeyOf(condition.Column)).Select(group => new ColumnFilter([.. group]));
    }

    public RowStep Bind(Table table)
    {
        var column = table.Require(Column, SliceSetting.Where);
        var seen = _seen.Of(table.Context);
        if (ResultDependence.Exists(table, column, row => Keeps(row[column])))
            NoteFollowsResults(table, column);
        return row =>
        {
            var cell = row[column];
            var values = seen.Values.GetAlternateLookup<ReadOnlySpan<char>>();
            if (seen.Values.Count < MostValuesRemembered)
                values.Add(cell);
            else if (!seen.HasMore)
                seen.HasMore = !values.Contains(cell);
            var isKept = Keeps(cell);
            seen.KeptAny |= isKept;
            return isKept;
        };
    }

    /// <summary>Points out a value that was probably mistyped.</summary>
    public void Finish(ReadContext context)
    {
        var seen = _seen.Of(context);
        if (seen.Values.Count == 0)
            return;
        var values = seen.Values.Select(value => value.Replace(Row.ListMark, ' ').Trim()).ToList();
        foreach (var condition in _conditions)
        {
            var named = $"{SafeText.Quote(condition.Value)} in column {SafeText.Quote(Column)}";
            var alike = values.Find(value => !condition.IsIn(value) && LooksAlike(value, condition.Value));
            var mayBeAmongOthers = seen.HasMore && (seen.KeptAny || condition.IsNegated);
            if (alike is not null)
                context.Warn(
                    "filter",
                    $"{SafeText.Quote(alike)} differs only in case or spacing from {named}, and does not match it.",
                    $"To match it, use {SliceSetting.Where.To(condition.SpellWith(alike))}."
                );
            else if (!mayBeAmongOthers && !seen.Values.Any(value => condition.IsIn(value)))
                context.Warn(
                    "filter",
                    $"no row has {named}.",
                    $"{Spelling.Suggest(condition.Value, values)}Its values include {SafeText.QuoteSome(values)}."
                );
        }
    }

    private static bool LooksAlike(string first, string second)
    {
        static string Folded(string text) => string.Concat(text.Where(c => !char.IsWhiteSpace(c)));

        return Folded(first).Equals(Folded(second), StringComparison.OrdinalIgnoreCase);
    }

    private bool Keeps(ReadOnlySpan<char> cell)
    {
        var isWanted = !_wantsSome;
        foreach (var condition in _conditions)
        {
            if (!condition.IsIn(cell))
                continue;
            if (condition.IsNegated)
                return false;
            isWanted = true;
        }

        return isWanted;
    }

    private void NoteFollowsResults(Table table, int column)
    {
        FollowsResults = true;
        Phrase cause = $"{SliceSetting.Where} picks rows by {table.Header.Quote(column)}, which follows who won.";
        Phrase remedy = "Filter on something that was settled before the result.";

        // A run on a stream has stated its guarantee before the first row shows this.
        if (!table.Context.Options.ReadsToEnd)
            throw new BadInputException($"{cause} That would bias the samples.", remedy);
        table.Context.WarnOnce("selected", $"{cause} That biases strengths and samples.", remedy);
    }

    /// <summary>What one input's column has held.</summary>
    private sealed class Seen
    {
        public HashSet<string> Values { get; } = [];

        public bool HasMore { get; set; }

        public bool KeptAny { get; set; }
    }
}
