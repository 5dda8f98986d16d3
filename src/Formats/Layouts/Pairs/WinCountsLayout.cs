using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.Pairs;

/// <summary>Two sides, how often each won, and perhaps how often they tied. True and false count as 1 and 0.</summary>
/// <param name="table">The header and the means to read cells.</param>
/// <param name="sides">The items' columns.</param>
/// <param name="wins">The first side's wins, and the second's or the number of games.</param>
/// <param name="ties">Columns of ties.</param>
/// <param name="secondIsTotal">Whether the second side won what is left of a number of games.</param>
internal sealed class WinCountsLayout(Table table, ColumnPair sides, ColumnPair wins, int[] ties, bool secondIsTotal)
    : PairLayout(table, sides)
{
    private static readonly WordList True = new("true yes t y");
    private static readonly WordList False = new("false no f n");

    private readonly bool[] _isBothBad = Array.ConvertAll(ties, column =>
        OutcomeWords.IsBothBad(table.Header.Keys[column])
    );
    private readonly double[] _ties = new double[ties.Length];

    public override string Description =>
        $"many games a row, {Against}, with wins in {Header.Quote(wins.First)} "
        + $"{(secondIsTotal ? "out of" : "and")} {Header.Quote(wins.Second)}"
        + (ties.Length == 0 ? "" : " and ties in " + string.Join(" and ", ties.Select(Header.Quote)));

    public override int[] ResultColumns => [.. wins.Both, .. ties];

    public override int LeastWidth => Sides.Both.Concat(wins.Both).Max() + 1;

    public override bool MayBeCounted => false;

    public override Setting[] Settings =>
        secondIsTotal ? [] : [SideSetting, ReadSetting.WinsColumns.To(Header.Spell(ResultColumns))];

    public override double? ShareOf(Row row)
    {
        var first = Glance(row[wins.First]);
        var tied = ties.Sum(column => Glance(row[column]));
        var second = Glance(row[wins.Second]) - (secondIsTotal ? first + tied : 0);
        return (first + second + tied) switch
        {
            0 => Unplayed,
            1 => first + (tied / 2),
            _ => null,
        };
    }

    public override void Read(Row row)
    {
        var multiple = Multiple(row);
        var firstWins = Count(row, wins.First);
        var secondWins = Count(row, wins.Second);
        var tied = 0.0;
        for (var i = 0; i < ties.Length; i++)
        {
            _ties[i] = Count(row, ties[i]);
            tied += _ties[i];
        }

        if (secondIsTotal)
            secondWins -= firstWins + tied;
        if (secondWins < 0)
            throw Table.Bad(row, wins.Second, "is fewer than the row's wins and ties.", "Correct the row.");
        var games = firstWins + secondWins + tied;
        if (IsLevel(row))
        {
            Pass(row, Game.Tie);
            return;
        }

        if (games == 0)
        {
            Context.Skip(SkipReason.Unplayed, 1);
            return;
        }

        WarnOfMissingWins(row);
        var first = Table.Item(row, Sides.First);
        var second = Table.Item(row, Sides.Second);

        // A row that holds one game, marked in one of the columns, is no total.
        if (games > 1)
            Context.GroupedByResult("counts of wins");
        var game = new Game(first, second, 1, multiple * firstWins, games > 1 ? GameTraits.Totalled : GameTraits.None);
        PassAll(game, multiple, secondWins, GroundOf(row));
    }

    private static double? Truth(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty || char.IsAsciiDigit(cell[0]))
            return null;
        if (True.Matches(cell))
            return 1;
        return False.Matches(cell) ? 0 : null;
    }

    private static double Glance(ReadOnlySpan<char> cell) =>
        Numbers.IsMissing(cell) ? 0 : Truth(cell) ?? Numbers.Glance(cell) ?? double.NaN;

    /// <summary>Whether the row says in words that both won or that neither did, with no column for ties.</summary>
    private bool IsLevel(Row row) =>
        ties.Length == 0 && Truth(row[wins.First]) is { } truth && truth == Truth(row[wins.Second]);

    private double Count(Row row, int column) => Truth(row[column]) ?? Table.CountOrZero(row, column);

    private void PassAll(Game firstWins, double multiple, double secondWins, Ground ground)
    {
        Pass(firstWins, ground);
        Pass(firstWins with { Share = 0, Count = multiple * secondWins }, ground);
        for (var i = 0; i < ties.Length; i++)
        {
            var traits = firstWins.Traits | (_isBothBad[i] ? GameTraits.BothBad : GameTraits.None);
            Pass(firstWins with { Share = Game.Tie, Count = multiple * _ties[i], Traits = traits }, ground);
        }
    }

    private void WarnOfMissingWins(Row row)
    {
        if (!Numbers.IsMissing(row[wins.First]) && !Numbers.IsMissing(row[wins.Second]))
            return;
        Context.WarnOnce(
            "missing wins",
            $"a missing count of wins, first at {Context.Place?.Invoke()}, is read as 0.",
            "If it is unknown, delete the row."
        );
    }
}
