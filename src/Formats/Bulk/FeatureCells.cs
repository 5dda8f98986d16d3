using System.Runtime.CompilerServices;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;

namespace DistributedSampler.Formats.Bulk;

/// <summary>Reads <see cref="RowValues.Features"/> in bulk.</summary>
/// <param name="columns">For each feature, the first side's column and then the second's.</param>
/// <param name="scale">How the two values become one.</param>
/// <param name="leads">Where they go.</param>
internal sealed class FeatureCells(int[] columns, FeatureScale scale, double[] leads) : ICellStep
{
    public int[] Columns => columns;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRead(CsvChunk chunk, int firstCell, PlainNumbers numbers)
    {
        for (var feature = 0; feature < leads.Length; feature++)
        {
            var first = numbers.Parse(chunk.Unquoted(firstCell + columns[2 * feature]));
            var second = numbers.Parse(chunk.Unquoted(firstCell + columns[(2 * feature) + 1]));
            if (double.IsNaN(first + second) || !FeatureLead.Allows(Math.Min(first, second), scale))
                return false;
            leads[feature] = FeatureLead.Of(first, second, scale);
        }

        return true;
    }
}
