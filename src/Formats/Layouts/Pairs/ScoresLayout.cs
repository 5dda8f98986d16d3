using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Bulk;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.Pairs;

/// <summary>Two sides and their scores in one game.</summary>
internal sealed class ScoresLayout(Table table, ColumnPair sides, ColumnPair scores) : PairLayout(table, sides)
{
    private readonly bool _lowerWins = table.Options.HighestIsBest == false;

    public override string Description =>
        $"one game a row, {Against}, won by the {(_lowerWins ? "lower" : "higher")} of "
        + $"{Header.Quote(scores.First)} and {Header.Quote(scores.Second)}";

    public override int[] ResultColumns => scores.Both;

    public override Setting[] Settings => [SideSetting, ReadSetting.ScoreColumns.To(Header.Spell(scores.Both))];

    public override KeyPart[] KeyParts => [KeyPart.Order(scores.First, scores.Second)];

    public Score? ScoreOf(Row row) =>
        Numbers.Glance(row[scores.First]) is { } first && Numbers.Glance(row[scores.Second]) is { } second
            ? new Score(first, second)
            : null;

    public override double? ShareOf(Row row)
    {
        if (IsUnplayed(row))
            return Unplayed;
        var first = Numbers.Glance(row[scores.First]);
        var second = Numbers.Glance(row[scores.Second]);
        return first is null || second is null ? null : Share(first.Value, second.Value);
    }

    public override void Read(Row row)
    {
        if (IsUnplayed(row))
            Context.Skip(SkipReason.Unplayed, 1);
        else
            Pass(row, Share(Table.Number(row, scores.First), Table.Number(row, scores.Second)));
    }

    private bool IsUnplayed(Row row) => Numbers.IsMissing(row[scores.First]) && Numbers.IsMissing(row[scores.Second]);

    private double Share(double first, double second) =>
        _lowerWins ? Score.ShareOf(second, first) : Score.ShareOf(first, second);
}
