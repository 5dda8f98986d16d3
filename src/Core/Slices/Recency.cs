using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Core.Slices;

/// <summary>Makes older comparisons count for less.</summary>
internal static class Recency
{
    /// <summary>No weight is halved more often, since one of zero would unlink the items that it alone links.</summary>
    private const double MostHalvings = 200;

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
            var halvings = Math.Min(MostHalvings, (latest - times[row]) / halfLifeDays);
            var factor = double.Exp2(-halvings);
            counts[row] = factor * observations.CountOf(row);
            weights[row] = factor * (observations.Weights?[row] ?? 1);
        }

        return observations with
        {
            Counts = counts,
            Weights = weights,
        };
    }
}
