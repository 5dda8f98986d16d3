using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;

namespace DistributedSampler.Core.Slices;

/// <summary>Makes older comparisons count for less.</summary>
internal static class Recency
{
    /// <summary>
    /// A row that is older counts for nothing. Below a billionth it would move no figure, yet would pass for a link
    /// between items that no fit can resolve.
    /// </summary>
    private const double MostHalvings = 30;

    /// <summary>An item with less weight in its wins or its losses has a standard error of 3 or more.</summary>
    private const double LeastUsefulWeight = 0.1;

    /// <summary>What the weight of a row is multiplied by, which is so many half-lives older than the latest.</summary>
    public static double Factor(double halfLives) => halfLives > MostHalvings ? 0 : double.Exp2(-halfLives);

    /// <summary>Halves a row's weight for each half-life by which it is older than the latest row.</summary>
    /// <exception cref="InvalidInputException">The half-life is not positive, or a row has no time.</exception>
    public static Observations Weigh(Observations observations, double halfLifeDays)
    {
        if (!(halfLifeDays > 0))
            throw Fault.Usage($"{SliceSetting.HalfLife} must be above 0 days, not {halfLifeDays}.").ToException();
        if (observations.Count == 0)
            return observations;
        if (observations.Times is not { } times || times.Any(double.IsNaN))
            throw new Fault($"{SliceSetting.HalfLife} needs the date of every comparison.").ToException();

        var latest = times.Max();
        var counts = new double[observations.Count];
        var weights = new double[observations.Count];
        for (var row = 0; row < counts.Length; row++)
        {
            var factor = Factor((latest - times[row]) / halfLifeDays);
            counts[row] = factor * observations.CountOf(row);
            weights[row] = factor * (observations.Weights?[row] ?? 1);
        }

        var weighed = observations with { Counts = counts, Weights = weights };
        return counts.Contains(0) ? weighed.Where(row => counts[row] > 0) : weighed;
    }

    /// <summary>A warning if, with no prior, some items of a weighed fit rest on old rows alone.</summary>
    public static Fault? FindFadedItems(Leaderboard board)
    {
        var faded = board.Items.Where(line => Math.Min(line.Wins, line.Comparisons - line.Wins) < LeastUsefulWeight);
        var names = faded.Select(line => line.Item).ToList();
        if (board.Prior > 0 || names.Count == 0)
            return null;

        var prior = FitSetting.Prior.To(FormattableString.Invariant($"{Leaderboard.WeakPrior}"));
        return new Fault(
            $"Next to no recent wins, or no recent losses, are left to {SafeText.QuoteSome(names, 3)}. Such "
                + $"strengths are barely fixed, which widens every interval.",
            $"A weak prior, {prior}, holds them in place."
        )
        {
            IsWarning = true,
        };
    }
}
