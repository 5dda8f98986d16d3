using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Formats;
using DistributedSampler.Formats.Stages.Dates;
using DistributedSampler.Formats.Stages.Filters;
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
    [.. SelectionTable.Definitions, .. RowSelection.Table.Definitions, .. ReadingOptionTable.Table.Definitions];

    /// <summary>How to read a simulation like a file; null where that is not allowed.</summary>
    public SimulationOptions? Simulation { get; init; }

    public Func<string, Stream> Open { get; init; } = InputFiles.Open;

    /// <summary>The rows to keep. Its stages and aliases are already in <see cref="Reading"/>.</summary>
    public RowSelection Rows { get; private init; } = new();

    /// <summary>Whether the rows that have been read were picked by their results.</summary>
    public bool FilterFollowsResults => Reading.Stages.OfType<ColumnFilter>().Any(filter => filter.FollowsResults);

    public static InputRequest From(IReadOnlyList<string> paths, GivenOptions given, Action<Fault>? notify)
    {
        var rows = RowSelection.Table.Read(given);
        var reading = ReadingOptionTable.Table.Read(given) with { Notify = notify, Stages = [.. rows.Stages()] };
        var selection = SelectionTable.Read(given);
        if (paths.Any(SimulationSpec.IsSpec) && given.Among(RowSelection.Table.Definitions).All is [var first, ..])
            throw Fault.Usage($"{new Setting(first.Name)} is for files, and not for a simulation.").ToException();

        var input = new InputRequest(paths, reading, selection) { Rows = rows };
        return rows.AliasFile is null ? input : input.WithAliases(rows.AliasFile);
    }

    /// <summary>Also reads each row's date.</summary>
    /// <param name="neededBy">
    /// With none, dates are read only as far as they can be, and no row is lost for them.
    /// </param>
    public InputRequest WithDates(Setting? neededBy)
    {
        if (Reading.Stages.OfType<DateStage>().Any())
            return this;
        var dates = new DateStage(Rows.Dates with { NeededBy = neededBy });
        return this with { Reading = Reading with { Stages = [.. Reading.Stages, dates] } };
    }

    /// <summary>The name under which an item that the user named is read.</summary>
    public string Unalias(string item) => Reading.Aliases?.GetValueOrDefault(ItemNames.Normalize(item)) ?? item;

    public void Notify(Fault notice) => Reading.Notify?.Invoke(notice);

    private InputRequest WithAliases(string path)
    {
        using var file = InputFiles.Open(path);
        var aliases = AliasReader.Read(file, InputFiles.NameOf(path), Reading.Notify);
        var input = this with { Reading = Reading with { Aliases = aliases } };
        return input with { Selection = Selection with { Items = Selection.Items?.Select(input.Unalias).ToArray() } };
    }
}
