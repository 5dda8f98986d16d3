using System.Runtime.InteropServices;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Models;
using DistributedSampler.Core.Models.Pairs;

namespace DistributedSampler.Core.Leaderboards.Errors;

/// <summary>
/// Merges equal results and equal units, so that a resample costs the distinct ones and not the rows.
/// </summary>
internal static class EqualResults
{
    public static (ResultTable Table, UnitEntries Units) Merge(ResultTable table, UnitEntries units)
    {
        var numbers = new Dictionary<int, int>(new SameResult(table));
        var firsts = new List<int>();
        var mergedOf = new int[table.Rows.Count];
        for (var result = 0; result < mergedOf.Length; result++)
        {
            ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, result, out var isKnown);
            if (!isKnown)
            {
                number = firsts.Count;
                firsts.Add(result);
            }

            mergedOf[result] = number;
        }

        var renumbered = units with { Results = Array.ConvertAll(units.Results, result => mergedOf[result]) };
        return (Select(table, [.. firsts], mergedOf), MergeUnits(renumbered));
    }

    private static ResultTable Select(ResultTable table, int[] firsts, int[] mergedOf)
    {
        var builder = new BlockBuilder(firsts.Length);
        foreach (var result in firsts)
            builder.Add(table.Rows[result]);
        var counts = new double[firsts.Length];
        for (var result = 0; result < mergedOf.Length; result++)
            counts[mergedOf[result]] += table.Counts.Span[result];

        T[] Firsts<T>(T[] column) => Array.ConvertAll(firsts, result => column[result]);
        var rows = builder.Build();
        return table with
        {
            Rows = rows,
            Counts = counts,
            IsTie = table.IsTie is null ? null : Firsts(table.IsTie),
            Covariates = Array.ConvertAll(table.Covariates, column => column with { Values = Firsts(column.Values) }),
            Links = DistinctPairs.Of(rows, table.ItemCount),
        };
    }

    private static UnitEntries MergeUnits(UnitEntries units)
    {
        var numbers = new Dictionary<int, int>(new SameUnit(units));
        List<int> starts = [0];
        var results = new List<int>();
        var amounts = new List<double>();
        var copies = new List<double>();
        for (var unit = 0; unit < units.Count; unit++)
        {
            ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, unit, out var isKnown);
            if (!isKnown)
            {
                number = copies.Count;
                results.AddRange(units.Results.AsSpan(units.EntriesOf(unit)));
                amounts.AddRange(units.Amounts.AsSpan(units.EntriesOf(unit)));
                starts.Add(results.Count);
                copies.Add(0);
            }

            copies[number] += units.Copies[unit];
        }

        return new UnitEntries([.. starts], [.. results], [.. amounts], [.. copies]);
    }

    private sealed class SameResult(ResultTable table) : IEqualityComparer<int>
    {
        public bool Equals(int first, int second)
        {
            foreach (var covariate in table.Covariates)
            {
                if (covariate.Values[first] != covariate.Values[second])
                    return false;
            }

            return table.IsTie?[first] == table.IsTie?[second] && table.Rows[first].SequenceEqual(table.Rows[second]);
        }

        public int GetHashCode(int result)
        {
            var hash = new HashCode();
            hash.AddBytes(MemoryMarshal.AsBytes(table.Rows[result]));
            foreach (var covariate in table.Covariates)
                hash.Add(covariate.Values[result].GetHashCode());
            return hash.ToHashCode();
        }
    }

    private sealed class SameUnit(UnitEntries units) : IEqualityComparer<int>
    {
        public bool Equals(int first, int second) =>
            ResultsOf(first).SequenceEqual(ResultsOf(second)) && AmountsOf(first).SequenceEqual(AmountsOf(second));

        public int GetHashCode(int unit)
        {
            var hash = new HashCode();
            hash.AddBytes(MemoryMarshal.AsBytes(ResultsOf(unit)));
            hash.AddBytes(MemoryMarshal.AsBytes(AmountsOf(unit)));
            return hash.ToHashCode();
        }

        private ReadOnlySpan<int> ResultsOf(int unit) => units.Results.AsSpan(units.EntriesOf(unit));

        private ReadOnlySpan<double> AmountsOf(int unit) => units.Amounts.AsSpan(units.EntriesOf(unit));
    }
}
