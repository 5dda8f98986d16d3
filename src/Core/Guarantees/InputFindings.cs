using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Guarantees;

/// <summary>What the comparisons as a whole say about samples drawn from them. None of it reaches a sampler.</summary>
internal sealed record InputFindings
{
    /// <summary>A table is taken in its own order.</summary>
    public bool KeepsOrder { get; init; }

    /// <summary>The items or rows were chosen by something that follows results.</summary>
    public bool IsSelectedByResults { get; init; }

    /// <summary>A batch of a feed was sorted by result.</summary>
    public bool WasSorted { get; init; }

    /// <summary>Items that the input names and that have no decided comparison, so that no draw holds them.</summary>
    public string[] UndecidedItems { get; init; } = [];

    /// <summary>Comparisons per sample, by the cost model on a whole table; 0 where that is not needed.</summary>
    public double SampleCost { get; init; }

    /// <summary>Null unless the comparisons clearly break the model.</summary>
    public MisfitSize? Misfit { get; init; }

    /// <summary>Null unless one side clearly has an advantage.</summary>
    public AdvantageSize? Advantage { get; init; }

    /// <param name="dataset">The table.</param>
    /// <param name="counts">Its wins.</param>
    /// <param name="settings">The run on it.</param>
    /// <param name="keepOrder">It is taken in its own order.</param>
    public static InputFindings Of(Dataset dataset, WinCounts counts, RunSettings settings, bool keepOrder) =>
        new()
        {
            KeepsOrder = keepOrder,

            // Where pairings follow results, as they may when the order is kept, winners play more.
            IsSelectedByResults = dataset.IsFilteredByResults || (keepOrder && dataset.IsFilteredByAppearances),
            UndecidedItems = dataset.UndecidedItems,
            SampleCost = CostOfSample(counts, settings),
            Misfit = MisfitSize.IfClear(counts),
            Advantage = AdvantageSize.IfClear(dataset.Items, dataset.Sides),
        };

    private static double CostOfSample(WinCounts counts, RunSettings settings)
    {
        var couldStopShort = settings.Count is not null && settings.Method.Traits().CutOffCanBias;
        if (!couldStopShort || counts.Rows.Count == 0)
            return 0;
        var logStrengths = YieldLimits.Of(counts).LogStrengths;
        return new CostModel(settings.Method, counts, counts.Total, logStrengths).Best().SampleCost;
    }
}
