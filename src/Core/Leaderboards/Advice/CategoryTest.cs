using DistributedSampler.Core.Data;
using MathNet.Numerics;

namespace DistributedSampler.Core.Leaderboards.Advice;

/// <summary>Tests, item by item, whether its wins beyond those expected differ between the categories.</summary>
internal static class CategoryTest
{
    /// <summary>The chance, at most, of naming any item when no strength differs.</summary>
    private const double Level = 1e-4;

    /// <summary>With less variance than 20 even games have, a category's surplus is far from normal.</summary>
    private const double LeastVariance = 5;

    /// <summary>The item whose strength differs most clearly; null if none clearly does.</summary>
    public static string? ClearestItem(IReadOnlyList<string> names, Observations rows, LeaderboardOptions options)
    {
        var items = FittedItems.Of(names, rows, options);
        if (items.Wins.Total == 0)
            return null;
        var results = new ResultCollector(rows, items, options);
        var cells = Surpluses(WholeFit.Of(items, results.ToTable(), options), results);

        var large = cells.Where(cell => cell.Value.Variance >= LeastVariance);
        var byItem = large.GroupBy(cell => cell.Key.Item, cell => cell.Value).Where(item => item.Count() > 1).ToList();
        var tests = byItem.ConvertAll(item => (Item: item.Key, Test: Test([.. item])));
        var clear = tests.FindAll(item => item.Test.PValue * tests.Count < Level);
        return clear.Count == 0 ? null : items.Names[clear.MaxBy(item => item.Test.Statistic).Item];
    }

    private static (double Statistic, double PValue) Test(Cell[] cells)
    {
        var common = cells.Sum(cell => cell.Surplus) / cells.Sum(cell => cell.Variance);
        var statistic = cells.Sum(cell => Math.Pow(cell.Surplus - (common * cell.Variance), 2) / cell.Variance);
        return (statistic, SpecialFunctions.GammaUpperRegularized((cells.Length - 1) / 2.0, statistic / 2));
    }

    private static Dictionary<(int Item, int Category), Cell> Surpluses(WholeFit whole, ResultCollector results)
    {
        var cells = new Dictionary<(int Item, int Category), Cell>();
        var slopes = new double[whole.Information.Size];
        var curvatures = new double[whole.Information.Size];
        var counts = results.Counts.Span;
        for (var result = 0; result < counts.Length; result++)
        {
            var category = results.Observations.Categories![results.Sources[result]];
            var members = results.Rows[result];
            whole.Information.Likelihood.Score(result, slopes, curvatures);
            for (var i = 0; i < members.Length && category != RowValues.NoLabel; i++)
            {
                var (surplus, variance) = cells.GetValueOrDefault((members[i], category));
                surplus += counts[result] * slopes[i];
                variance += counts[result] * curvatures[i];
                cells[(members[i], category)] = new Cell(surplus, variance);
            }
        }

        return cells;
    }

    private readonly record struct Cell(double Surplus, double Variance);
}
