using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Node.Application.Inputs;
using DistributedSampler.Node.Application.Options;

namespace DistributedSampler.Node.Application.Fitting;

/// <summary>Fits a leaderboard to some inputs.</summary>
internal sealed record FitRequest(InputRequest Input, FitModel Model)
{
    private const int MostItemsHeadToHead = 1_000;

    public static readonly OptionTable<bool> HeadToHeadTable = new OptionTable<bool>(false).Switch(
        FitSetting.HeadToHead,
        "Give each item's chance of beating each other one.",
        (_, wanted) => wanted
    );

    public static IReadOnlyList<OptionDefinition> Options { get; } =
    [
        .. FitModel.Options,
        .. HeadToHeadTable.Definitions,
        .. SimulationOptions.Table.Definitions,
        .. InputRequest.Options,
    ];

    public bool HeadToHead { get; init; }

    public static FitRequest From(IReadOnlyList<string> paths, GivenOptions given, Action<Fault> notify)
    {
        var simulation = SimulationOptions.Table.Read(given);
        var input = InputRequest.From(paths, given, notify) with { Simulation = simulation };
        return new FitRequest(input, FitModel.From(given, simulation.Seed))
        {
            HeadToHead = HeadToHeadTable.Read(given),
        };
    }

    public static void RequireFewPairs(int itemCount)
    {
        if (itemCount > MostItemsHeadToHead)
            throw TooManyPairs(itemCount).ToException();
    }

    public FittedBoards Run()
    {
        var check = new FitCheck();
        var fit = Model.Fit(Input, check);
        var board = fit.Board;
        if (board.Comparisons == 0)
            throw NothingToFit(board.Items.Count).ToException();
        if (HeadToHead)
            RequireFewPairs(board.Items.Count);
        if (Model.Slices.FindWarning(board) is { } warning)
            Input.Notify(warning);
        if (check.Warning is { } misfit)
            Input.Notify(misfit);
        return fit with { ModelTest = check.Result };
    }

    private static Fault NothingToFit(int itemCount)
    {
        const string Cause = "There is nothing to fit: the input holds no decided comparison";
        return itemCount == 0
            ? new Fault(Cause + ".", "Give a header and rows, such as winner,loser and a,b.")
            : new Fault(Cause + " among the items.", $"Add some, or count ties with {FitSetting.Ties.To("half")}.");
    }

    private static Fault TooManyPairs(int itemCount) =>
        new(
            $"{FitSetting.HeadToHead} lists every pair, and takes at most {MostItemsHeadToHead:N0} items; "
                + $"there are {itemCount:N0}.",
            $"Choose some with {SelectionSetting.Items} or {SelectionSetting.MinComparisons}."
        );
}
