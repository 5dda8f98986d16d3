using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Formats.Bulk;
using DistributedSampler.Formats.Containers;
using DistributedSampler.Formats.Layouts;

namespace DistributedSampler.Formats.Stages;

/// <summary>Reads <see cref="RowValues.Features"/>. True and false give 1 and 0.</summary>
/// <param name="names">For each feature, the first side's column and then the second's.</param>
/// <param name="scale">How the two values become one.</param>
internal sealed class FeatureColumns(IReadOnlyList<string> names, FeatureScale scale) : IRowStage
{
    public bool IsRepeatable => true;

    public RowStep Bind(Table table)
    {
        if (table.ItemColumns.Length != 2)
        {
            throw new BadInputException(
                $"{FitSetting.Feature} needs one row for each comparison, with a column for each of its two sides.",
                $"Lay the input out in that way, or leave out {FitSetting.Feature}."
            );
        }

        var leads = table.Context.Values.Features;
        int[] columns = [.. names.Select(name => table.Named(name, FitSetting.Feature))];
        table.CellSteps.Add(new FeatureCells(columns, scale, leads));
        return row =>
        {
            for (var feature = 0; feature < leads.Length; feature++)
            {
                var first = Read(table, row, columns[2 * feature]);
                var second = Read(table, row, columns[(2 * feature) + 1]);
                leads[feature] = FeatureLead.Of(first, second, scale);
            }

            return true;
        };
    }

    private static double ReadFlag(Table table, Row row, int column)
    {
        if (Numbers.IsMissing(row[column]))
            throw table.Bad(row, column, "leaves the feature missing.", "Give it a value for both sides of every row.");
        var flag = Numbers.Flag(row[column])
            ?? throw table.Bad(row, column, "is not a number.", "Write one in digits.");
        return flag ? 1 : 0;
    }

    /// <summary>It is no bad row, since skipping the negative values would be no remedy.</summary>
    private static BadInputException Negative(Table table, Row row, int column) =>
        new(
            $"{SafeText.Quote(row[column])} in column {table.Header.Quote(column)} is negative, "
                + $"and a ratio needs values from 0 up.",
            $"Use {FitSetting.FeatureScale.To("difference")} instead."
        );

    private double Read(Table table, Row row, int column)
    {
        if (!table.Numbers.TryParse(row[column], out var number))
            return ReadFlag(table, row, column);
        return FeatureLead.Allows(number, scale) ? number : throw Negative(table, row, column);
    }
}
