using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts;

/// <summary>
/// Two sides and an outcome, which names a side or an item. Where items are called 1 or A an outcome can be read both
/// ways; such rows are held until another row shows which way the input is written.
/// </summary>
internal sealed class OutcomeLayout(Table table, ColumnPair sides, int outcome)
    : Layout(
        table,
        $"{table.Header.Quote(sides.First)} against {table.Header.Quote(sides.Second)}, outcome in {table.Header.Quote(outcome)}",
        sides.First,
        sides.Second,
        outcome
    )
{
    private const int MostHeld = 10_000;

    private readonly Outcomes _outcomes = new(table, sides);
    private readonly List<HeldGame> _held = [];
    private bool _usesNames;
    private bool _usesSides;
    private bool _sawDoubt;
    private bool _sawZero;

    public override void Read(Row row)
    {
        var cell = row[outcome];
        var byName = _outcomes.AreGiven ? null : ShareByName(cell, row);
        var bySide = _outcomes.Share(cell);
        if (byName is null && bySide is null)
            byName = _outcomes.AreGiven ? null : ShareByLooseName(cell, row);
        if (byName is null && bySide is null or Outcomes.Unplayed)
        {
            if (bySide is null)
                throw Table.Bad(
                    row,
                    outcome,
                    $"is not {SafeText.Quote(row[sides.First])}, {SafeText.Quote(row[sides.Second])}, a side or a tie. Correct it. {Outcomes.Remedy}"
                );
            Context.Skip(SkipReason.Unplayed, 1);
            return;
        }

        var count = Table.Multiple(row);
        var (first, second) = (Table.Item(row, sides.First), Table.Item(row, sides.Second));
        if (bySide == Outcomes.Unplayed)
            bySide = null;
        if (first != second)
            Weigh(cell, byName, bySide);

        if (_usesSides && bySide is not null)
            NoteSide(cell);
        if (_usesNames || _usesSides)
        {
            Release();
            Context.SidedGame(first, second, (_usesSides ? bySide ?? byName : byName ?? bySide)!.Value, count);
        }
        else if (_sawDoubt)
        {
            _held.Add(
                new HeldGame(first, second, byName ?? bySide!.Value, bySide ?? byName!.Value, count, cell.ToString())
            );
            if (_held.Count == MostHeld)
                Pause();
        }
        else
        {
            Context.SidedGame(first, second, (byName ?? bySide)!.Value, count);
        }
    }

    public override void Pause()
    {
        if (_held.Count == 0)
            return;
        Context.WarnOnce(
            "doubt",
            $"the outcomes in {Table.Header.Quote(outcome)} are read as items' names, though they could be sides. If they are, pass --outcomes FIRST,SECOND,TIE."
        );
        _usesNames = true;
        Release();
    }

    /// <summary>Takes what the row shows of how the input is written.</summary>
    private void Weigh(ReadOnlySpan<char> cell, double? byName, double? bySide)
    {
        _usesNames |= bySide is null;
        _usesSides |= byName is null && bySide != 0.5;
        _sawDoubt |= byName is not null && bySide is not null && byName != bySide;
        if (_sawDoubt && _usesNames && _usesSides)
            throw new BadInputException(
                $"column {Table.Header.Quote(outcome)} names both items and sides (here {SafeText.Quote(cell)}), and some values could be either. {Outcomes.Remedy}"
            );
    }

    private void NoteSide(ReadOnlySpan<char> cell)
    {
        _outcomes.CheckConvention(cell);
        if (!_sawZero && !_outcomes.AreGiven && cell is "0" or "0.0")
        {
            _sawZero = true;
            Context.Note(
                $"1 is read as a win for {Table.Header.Quote(sides.First)} and 0 for {Table.Header.Quote(sides.Second)}; --outcomes 0,1 reads them the other way"
            );
        }
    }

    private void Release()
    {
        if (_held.Count == 0)
            return;
        foreach (var game in _held)
        {
            if (_usesSides)
                NoteSide(game.Cell);
            Context.SidedGame(game.First, game.Second, _usesSides ? game.BySide : game.ByName, game.Count);
        }

        _held.Clear();
    }

    private double? ShareByName(ReadOnlySpan<char> cell, Row row) =>
        cell.IsEmpty ? null
        : cell.SequenceEqual(row[sides.First]) ? 1
        : cell.SequenceEqual(row[sides.Second]) ? 0
        : null;

    /// <summary>Matches a name in another letter case or Unicode form, or a number with a decimal point, if only one side fits.</summary>
    private double? ShareByLooseName(ReadOnlySpan<char> cell, Row row)
    {
        var name = ItemNames.Normalize(cell.ToString());
        bool Matches(int column) =>
            ItemNames.Normalize(row[column].ToString()) is var side
            && (name.Equals(side, StringComparison.OrdinalIgnoreCase) || name == side + ".0");
        var (first, second) = (Matches(sides.First), Matches(sides.Second));
        return first == second ? null
            : first ? 1
            : 0;
    }

    private readonly record struct HeldGame(
        int First,
        int Second,
        double ByName,
        double BySide,
        double Count,
        string Cell
    );
}
