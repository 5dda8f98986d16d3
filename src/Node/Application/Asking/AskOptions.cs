using DistributedSampler.Core;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Application.Options;
using DistributedSampler.Node.Application.Sampling;

namespace DistributedSampler.Node.Application.Asking;

/// <summary>What a user gave of the settings that decide an asking run's draws.</summary>
internal sealed record AskOptions
{
    public static OptionTable<AskOptions> Table { get; } =
        new OptionTable<AskOptions>(new())
            .Whole(RunSetting.Count, "How many items to draw. [default: 1]", (1, long.MaxValue), (options, count) =>
                options with
                {
                    Count = count,
                }
            )
            .Switch(
                AskSetting.Distinct,
                "Draw no item twice, as for a shortlist or a committee.",
                (options, distinct) => options with { Distinct = distinct }
            )
            .Whole(
                RunSetting.Budget,
                "The most questions to ask. One that is put again counts once.",
                (1, long.MaxValue),
                (options, budget) => options with { Budget = budget }
            )
            .Whole(
                RunSetting.Seed,
                "The same items, seed, settings and answers give the same draws. [default: a new one]",
                (long.MinValue, long.MaxValue),
                (options, seed) => options with { Seed = seed }
            )
            .Switch(
                AskSetting.BothOrders,
                "Ask each pair both ways round. That cancels a lean to one position, but squares the odds.",
                (options, both) => options with { BothOrders = both }
            );

    public long Count { get; init; } = 1;

    public bool Distinct { get; init; }

    public long? Budget { get; init; }

    public long? Seed { get; init; }

    public bool BothOrders { get; init; }

    /// <exception cref="InvalidInputException">They do not suit so many items.</exception>
    public AskSettings Resolve(int itemCount, int parallel, long? savedSeed)
    {
        var settings = new AskSettings(itemCount, Seed ?? savedSeed ?? RunOptions.NewSeed())
        {
            Count = Count,
            Distinct = Distinct,
            BothOrders = BothOrders,
            Budget = Budget,
            Spare = AskSettings.SpareFor(Budget, parallel),
        };
        return settings.FindProblem() is { } fault ? throw fault.ToException() : settings;
    }
}
