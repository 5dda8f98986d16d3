using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats;
using DistributedSampler.Node.Application.Options;

namespace DistributedSampler.Node.Application.Inputs;

/// <summary>Which inputs to read, how to read them, and which items to keep.</summary>
/// <param name="Paths">Files, pipes and simulations.</param>
/// <param name="Reading">Its <see cref="ReadOptions.Notify"/> hears what was understood, and each warning.</param>
/// <param name="Selection">The items to keep.</param>
internal sealed record InputRequest(IReadOnlyList<string> Paths, ReadOptions Reading, ItemSelection Selection)
{
    public static OptionTable<ItemSelection> SelectionTable { get; } =
        new OptionTable<ItemSelection>(ItemSelection.All)
            .Names(
                SelectionSetting.Items,
                "A,B,...",
                "Keep only these items. Put double quotes around a name that holds a comma.",
                (2, int.MaxValue),
                (selection, items) => selection with { Items = items }
            )
            .Whole(
                SelectionSetting.MinComparisons,
                "Keep only items with this many decided comparisons among the items kept.",
                (0, long.MaxValue),
                (selection, least) => selection with { MinComparisons = least }
            );

    public static IReadOnlyList<OptionDefinition> Options { get; } =
    [.. SelectionTable.Definitions, .. ReadingOptionTable.Table.Definitions];

    /// <summary>How to read a simulation like a file; null where that is not allowed.</summary>
    public SimulationOptions? Simulation { get; init; }

    public static InputRequest From(IReadOnlyList<string> paths, GivenOptions given, Action<Fault>? notify) =>
        new(paths, ReadingOptionTable.Table.Read(given) with { Notify = notify }, SelectionTable.Read(given));

    public void Notify(Fault notice) => Reading.Notify?.Invoke(notice);
}
