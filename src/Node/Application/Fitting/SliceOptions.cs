using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Slices;
using DistributedSampler.Node.Application.Options;

namespace DistributedSampler.Node.Application.Fitting;

/// <summary>How a fit groups its rows, and weighs them by age.</summary>
/// <param name="By">The column with a leaderboard for each of its values.</param>
/// <param name="HalfLife">In days.</param>
internal sealed record SliceOptions(string? By = null, double? HalfLife = null)
{
    public static OptionTable<SliceOptions> Table { get; } =
        new OptionTable<SliceOptions>(new())
            .Text(
                SliceSetting.By,
                "COLUMN",
                "Also fit a leaderboard for each value of this column.",
                (slices, column) => slices with { By = column }
            )
            .Number(
                SliceSetting.HalfLife,
                "Halve a row's weight for each so many days by which it is older than the latest.",
                days => days > 0,
                "a number of days above 0",
                (slices, days) => slices with { HalfLife = days }
            );

    public bool NeedsRows => By is not null || HalfLife is not null;

    /// <summary>What the half-life has done to a leaderboard, if that is worth a warning.</summary>
    public Fault? FindWarning(Leaderboard board) => HalfLife is null ? null : Recency.FindFadedItems(board);
}
