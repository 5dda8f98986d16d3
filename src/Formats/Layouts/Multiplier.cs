using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts;

/// <summary>A column that says how often each row happened, or how much it weighs.</summary>
internal sealed class Multiplier(Table table, int column, bool isWeight)
{
    public int Column => column;

    public bool IsWeight => isWeight;

    public string Description => $"{(isWeight ? "weighted" : "counted")} by {table.Header.Quote(column)}";

    /// <summary>The setting under which no column multiplies the rows.</summary>
    public Setting Off => (isWeight ? ReadSetting.WeightColumn : ReadSetting.CountColumn).To(ColumnChoices.None);

    public double Read(Row row)
    {
        if (!isWeight)
            return table.Count(row, column);
        var weight = table.Size(row, column);
        if (weight != 1 && !table.Options.AllowFractions)
        {
            table.Context.RequireFractions(
                $"column {table.Header.Quote(column)} gives the row a weight of {SafeText.Quote(row[column])}",
                $"If it counts separate comparisons, use {ReadSetting.CountColumn.To(table.Header.Spell(column))}.",
                $"To ignore it, use {Off}."
            );
        }

        table.Context.Values.Weight = weight;
        return weight;
    }
}
