using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Core;

/// <summary>How <see cref="Judge.DrawAsync"/> draws.</summary>
public sealed record DrawOptions
{
    /// <summary>The samples wanted.</summary>
    public long Count { get; init; } = 1;

    /// <summary>Draws no item twice, as for a shortlist or a committee.</summary>
    public bool Distinct { get; init; }

    /// <summary>
    /// Asks each pair both ways round, and takes a disagreement as a tie. That cancels a lean toward one position, and
    /// makes each item's chance proportional to the square of its strength.
    /// </summary>
    public bool BothOrders { get; init; }

    /// <summary>The most questions to ask. With null, only a judge that gives no sample for long is given up.</summary>
    public long? Budget { get; init; }

    /// <summary>The same items, seed, options and answers give the same samples. Null picks a new seed.</summary>
    public long? Seed { get; init; }

    /// <summary>The most questions that are out at once.</summary>
    public int Parallel { get; init; } = 1;

    internal AskSettings ToSettings(int itemCount)
    {
        if (Parallel is < 1 or > Limits.AskParallel)
        {
            var fault = Fault.Usage($"{AskSetting.Parallel} must be from 1 to {Limits.AskParallel}, not {Parallel}.");
            throw fault.ToException();
        }

        return new AskSettings(itemCount, Seed ?? Random.Shared.NextInt64(1L << 53))
        {
            Count = Count,
            Distinct = Distinct,
            BothOrders = BothOrders,
            Budget = Budget,
            Spare = AskSettings.SpareFor(Budget, Parallel),
        };
    }
}
