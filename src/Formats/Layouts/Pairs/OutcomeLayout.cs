using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Bulk;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.Pairs;

/// <summary>
/// Two sides and an outcome, which names a side or an item. Where items are called 1 or A an outcome can be read both
/// ways; such rows are held until another row shows which way the input is written.
/// </summary>
internal sealed class OutcomeLayout(Table table, ColumnPair sides, OutcomeColumn column) : PairLayout(table, sides)
{
    private const int MostHeld = 10_000;

    private readonly int _outcome = column.Column;
    private readonly Outcomes _outcomes = new(table, sides);
    private readonly OutcomeConventions _conventions = new(table, sides, column);
    private readonly bool _isReversed = column.Sense is OutcomeSense.Loser or OutcomeSense.SecondWon;
    private readonly bool _mayName =
        table.Options.Outcomes is null && column.Sense is OutcomeSense.Winner or OutcomeSense.Loser;
    private readonly List<HeldGame> _held = [];
    private bool _usesNames;
    private bool _usesSides;
    private bool _sawDoubt;

    /// <summary>The columns whose cells an outcome may repeat to name its winner.</summary>
    public ColumnPair NamedBy { get; init; } = sides;

    public override string Description =>
        column.Sense switch
        {
            OutcomeSense.Loser => $"{Against}, the loser in {Header.Quote(_outcome)}",
            OutcomeSense.SecondWon => $"{Against}, won by the latter if {Header.Quote(_outcome)}",
            _ => $"{Against}, outcome in {Header.Quote(_outcome)}",
        };

    public override int[] ResultColumns => [_outcome];

    public override int[] Columns => [.. base.Columns.Union(NamedBy.Both)];

    public override Setting[] Settings => [SideSetting, ReadSetting.OutcomeColumn.To(Header.Spell(_outcome))];

    public override bool IsOutspoken =>
        column.Sense is OutcomeSense.FirstWon or OutcomeSense.SecondWon
        || Table.Sample.All(row =>
            ShareByName(row[_outcome], row) is not null || _outcomes.Read(row[_outcome]) is { Form: OutcomeForm.Plain }
        );

    public override KeyPart[] KeyParts =>
        _mayName ? [KeyPart.Naming(_outcome, NamedBy.First, NamedBy.Second)] : base.KeyParts;

    public override int Findings => (_usesNames ? 1 : 0) + (_usesSides ? 1 : 0) + (_sawDoubt ? 1 : 0);

    /// <summary>A loose match goes by the names, and an outcome that is not remembered is checked each time.</summary>
    public override bool StandsForItsKey(Row row)
    {
        var cell = row[_outcome];
        var isExactName = ShareByName(cell, row) is not null && _outcomes.IsNone(cell);
        return _held.Count == 0 && (isExactName || _outcomes.Remembers(cell));
    }

    public override bool IsOnlyAName(string cell) => _outcomes.IsNone(cell) && Numbers.Flag(cell) is null;

    public override double? ShareOf(Row row)
    {
        var cell = row[_outcome];
        var byName = ShareByName(cell, row);
        var bySide = _outcomes.Read(cell)?.Share;
        var share = (_usesSides ? bySide ?? byName : byName ?? bySide) ?? ShareByLooseName(cell, row);
        return _isReversed && share != Unplayed ? 1 - share : share;
    }

    public override void Read(Row row)
    {
        var cell = row[_outcome];
        var byName = ShareByName(cell, row);
        var bySide = _outcomes.Read(cell);
        if (byName is null && bySide is null)
            byName = ShareByLooseName(cell, row) ?? throw NotAnOutcome(row);
        if (bySide is { Share: Unplayed })
            bySide = null;
        if (byName is null && bySide is null)
        {
            Context.Skip(SkipReason.Unplayed, 1);
            return;
        }

        var count = Multiple(row);
        var game = new Game(Table.Item(row, Sides.First), Table.Item(row, Sides.Second), 0, count, GameTraits.None);
        if (game.First != game.Second)
            Weigh(cell, byName, bySide?.Share);
        if (_sawDoubt && !_usesNames && !_usesSides)
        {
            Hold(new HeldGame(game, byName, bySide, GroundOf(row), Context.Save()));
            return;
        }

        if (_held.Count > 0)
            Release();
        Pass(game, byName, bySide, GroundOf(row));
    }

    public override void Pause()
    {
        if (_held.Count == 0)
            return;
        Context.WarnOnce(
            "doubt",
            $"the outcomes in {Header.Quote(_outcome)} are read as items' names, though they could be sides.",
            $"If they are, use {ReadSetting.Outcomes.To(SideSpellings())}."
        );
        _usesNames = true;
        Release();
    }

    /// <summary>The held rows' spellings of a win for each side, and of any ties.</summary>
    private string SideSpellings()
    {
        var seen = _held.Select(game => game.BySide).OfType<Outcome>().Distinct().ToList();
        string Spell(double share) =>
            string.Join('|', seen.Where(outcome => outcome.Share == share).Select(outcome => outcome.Text));

        // One of the two may not have come up yet.
        var areDigits = seen.Exists(outcome => outcome.Form == OutcomeForm.Number);
        string SpellWin(double share, string digit, string letter) =>
            Spell(share) is { Length: > 0 } spelling ? spelling : Usual(digit, letter);
        string Usual(string digit, string letter) => areDigits ? digit : letter;
        return $"{SpellWin(1, "1", "A")},{SpellWin(0, "2", "B")},{Spell(Game.Tie)}".TrimEnd(',');
    }

    private BadRowException NotAnOutcome(Row row) =>
        Table.Bad(
            row,
            _outcome,
            $"is not {SafeText.Quote(row[NamedBy.First])}, {SafeText.Quote(row[NamedBy.Second])}, a side or a tie.",
            _conventions.RemediesFor(row[_outcome])
        );

    /// <summary>Takes what the row shows of how the input is written.</summary>
    private void Weigh(ReadOnlySpan<char> cell, double? byName, double? bySide)
    {
        _usesNames |= bySide is null;
        _usesSides |= byName is null && bySide != Game.Tie;
        _sawDoubt |= byName is not null && bySide is not null && byName != bySide;
        if (!_sawDoubt || !_usesNames || !_usesSides)
            return;
        throw new BadInputException(
            $"column {Header.Quote(_outcome)} names both items and sides (here {SafeText.Quote(cell)}), "
                + $"and some values could be either.",
            "Write them all one way."
        );
    }

    private void Hold(HeldGame game)
    {
        Context.KeepPlace();
        _held.Add(game);
        if (_held.Count == MostHeld)
            Pause();
    }

    private void Release()
    {
        var current = Context.Save();
        foreach (var held in _held)
        {
            Context.Restore(held.Values);
            Pass(held.Game, held.ByName, held.BySide, held.Ground);
        }

        _held.Clear();
        Context.Restore(current);
    }

    private void Pass(Game game, double? byName, Outcome? bySide, Ground ground)
    {
        var takesSide = bySide is not null && (_usesSides || byName is null);
        if (takesSide && _usesSides && !bySide!.IsChecked)
            _conventions.Check(bySide);
        var share = takesSide ? bySide!.Share : byName!.Value;
        var traits = takesSide ? bySide!.Traits : GameTraits.None;
        Pass(game with { Share = _isReversed ? 1 - share : share, Traits = traits }, ground);
    }

    private double? ShareByName(ReadOnlySpan<char> cell, Row row)
    {
        if (!_mayName || cell.IsEmpty)
            return null;
        if (cell.SequenceEqual(row[NamedBy.First]))
            return 1;
        return cell.SequenceEqual(row[NamedBy.Second]) ? 0 : null;
    }

    /// <summary>
    /// Matches a name in another letter case or Unicode form, or a number with a point, if one side fits.
    /// </summary>
    private double? ShareByLooseName(ReadOnlySpan<char> cell, Row row)
    {
        var name = ItemNames.Normalize(cell.ToString());
        bool Matches(int side)
        {
            var item = ItemNames.Normalize(row[side].ToString());
            return name.Equals(item, StringComparison.OrdinalIgnoreCase) || name == item + ".0";
        }

        var isFirst = Matches(NamedBy.First);
        if (!_mayName || isFirst == Matches(NamedBy.Second))
            return null;
        return isFirst ? 1 : 0;
    }

    private sealed record HeldGame(Game Game, double? ByName, Outcome? BySide, Ground Ground, RowValues.Saved? Values);
}
