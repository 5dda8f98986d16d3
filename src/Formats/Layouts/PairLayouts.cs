using DistributedSampler.Core.Data;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts;

/// <summary>A winner and a loser, and perhaps a column that marks the row as a tie after all.</summary>
internal sealed class WinnerLoserLayout(Table table, int winner, int loser, int? tie)
    : Layout(
        table,
        $"{table.Header.Quote(winner)} beat {table.Header.Quote(loser)}{(tie is { } t ? " unless " + table.Header.Quote(t) : "")}",
        winner,
        loser
    )
{
    public override void Read(Row row)
    {
        var winnerName = row[winner];
        var loserName = row[loser];
        if (winnerName.IsEmpty && loserName.IsEmpty)
        {
            Context.Skip(SkipReason.Unplayed, 1);
            return;
        }

        var count = Table.Multiple(row);
        var share = tie is { } column && Table.Flag(row, column) ? 0.5 : 1;
        Context.Game(Table.Item(winnerName, winner), Table.Item(loserName, loser), share, count);
    }
}

/// <summary>Two sides and their scores in one game.</summary>
internal sealed class ScoresLayout(Table table, ColumnPair sides, ColumnPair scores)
    : Layout(
        table,
        $"one game a row, {table.Header.Quote(sides.First)} against {table.Header.Quote(sides.Second)}, won by the higher of {table.Header.Quote(scores.First)} and {table.Header.Quote(scores.Second)}",
        sides.First,
        sides.Second,
        scores.First,
        scores.Second
    )
{
    public override void Read(Row row)
    {
        if (Numbers.IsMissing(row[scores.First]) && Numbers.IsMissing(row[scores.Second]))
        {
            Context.Skip(SkipReason.Unplayed, 1);
            return;
        }

        var share = Outcomes.ShareFromScores(Table.Number(row, scores.First), Table.Number(row, scores.Second));
        var count = Table.Multiple(row);
        Context.SidedGame(Table.Item(row, sides.First), Table.Item(row, sides.Second), share, count);
    }
}

/// <summary>Two sides, how often each won, and perhaps how often they tied.</summary>
internal sealed class WinCountsLayout(Table table, ColumnPair sides, ColumnPair wins, int[] ties)
    : Layout(
        table,
        $"many games a row, {table.Header.Quote(sides.First)} against {table.Header.Quote(sides.Second)}, with wins in {table.Header.Quote(wins.First)} and {table.Header.Quote(wins.Second)}"
            + (ties.Length == 0 ? "" : " and ties in " + string.Join(" and ", ties.Select(table.Header.Quote))),
        sides.First,
        sides.Second,
        wins.First,
        wins.Second
    )
{
    public override void Read(Row row)
    {
        var multiple = Table.Multiple(row);
        var (firstWins, secondWins, tied) = (
            Table.CountOrZero(row, wins.First),
            Table.CountOrZero(row, wins.Second),
            0.0
        );
        foreach (var column in ties)
            tied += Table.CountOrZero(row, column);
        if (firstWins + secondWins + tied == 0)
        {
            Context.Skip(SkipReason.Unplayed, 1);
            return;
        }

        if (Numbers.IsMissing(row[wins.First]) || Numbers.IsMissing(row[wins.Second]))
            Context.WarnOnce(
                "missing wins",
                $"a missing count of wins, first at {Context.Place?.Invoke()}, is read as 0. If it is unknown, delete the row."
            );

        var (first, second) = (Table.Item(row, sides.First), Table.Item(row, sides.Second));
        const GameTraits traits = GameTraits.Sided | GameTraits.Totalled;
        Context.GroupedByResult("counts of wins");
        Context.Game(first, second, 1, multiple * firstWins, traits);
        Context.Game(first, second, 0, multiple * secondWins, traits);
        Context.Game(first, second, 0.5, multiple * tied, traits);
    }
}
