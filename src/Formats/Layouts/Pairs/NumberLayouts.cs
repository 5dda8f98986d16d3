using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Bulk;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.Pairs;

/// <summary>Two sides and the margin by which the first won, which is below zero if it lost.</summary>
internal sealed class MarginLayout(Table table, ColumnPair sides, int margin) : PairLayout(table, sides)
{
    public override string Description =>
        $"{Against}, won by the former where {Header.Quote(margin)} is above zero and by the latter where below";

    public override int[] ResultColumns => [margin];

    public override KeyPart[] KeyParts => [KeyPart.Order(margin)];

    public override Setting[] Settings => [SideSetting, ReadSetting.MarginColumn.To(Header.Spell(margin))];

    public override double? ShareOf(Row row)
    {
        if (Numbers.IsMissing(row[margin]))
            return Unplayed;
        return Numbers.Glance(row[margin]) is { } value ? Score.ShareOf(value, 0) : null;
    }

    public override void Read(Row row)
    {
        if (Numbers.IsMissing(row[margin]))
            Context.Skip(SkipReason.Unplayed, 1);
        else
            Pass(row, Score.ShareOf(Table.Number(row, margin), 0));
    }
}

/// <summary>Two sides and a grade between two ends, which shares the win out in proportion.</summary>
internal sealed class GradeLayout(Table table, ColumnPair sides, int grade, GradeScale scale) : PairLayout(table, sides)
{
    public override string Description =>
        $"{Against}, graded in {Header.Quote(grade)} from {scale.FirstWins} for the former "
        + $"to {scale.SecondWins} for the latter";

    public override int[] ResultColumns => [grade];

    public override Setting[] Settings =>
        [SideSetting, ReadSetting.OutcomeColumn.To(Header.Spell(grade)), ReadSetting.Grades.To(scale.ToString())];

    public override double? ShareOf(Row row)
    {
        if (Numbers.IsMissing(row[grade]))
            return Unplayed;
        return Numbers.Glance(row[grade]) is { } value ? scale.Share(value) : null;
    }

    public override void Read(Row row)
    {
        if (Numbers.IsMissing(row[grade]))
        {
            Context.Skip(SkipReason.Unplayed, 1);
            return;
        }

        var share = scale.Share(Table.Number(row, grade))
            ?? throw Table.Bad(row, grade, $"is not from {scale.FirstWins} to {scale.SecondWins}.", "Correct it.");

        // The middle grade is a grade like any other. As a tie it would be dropped, and the rest would look too sure.
        Pass(row, share == Game.Tie ? Game.EvenSplit : share);
    }
}
