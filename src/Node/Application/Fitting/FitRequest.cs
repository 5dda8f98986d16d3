using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Models;
using DistributedSampler.Node.Application.Inputs;
using DistributedSampler.Node.Application.Options;

namespace DistributedSampler.Node.Application.Fitting;

/// <summary>Fits a leaderboard to some inputs.</summary>
internal sealed record FitRequest(InputRequest Input, LeaderboardOptions Board)
{
    private const int MostItemsHeadToHead = 1_000;

    private static readonly OptionTable<OwnOptions> OwnTable = new OptionTable<OwnOptions>(new())
        .Word<Ties>(
            FitSetting.Ties,
            "Drop a tie, or count it as half a win for each side. [default: drop]",
            (own, ties) => own with { Ties = ties }
        )
        .Switch(FitSetting.HeadToHead, "Give each item's chance of beating each other one.", (own, wanted) =>
            own with
            {
                HeadToHead = wanted,
            }
        );

    public static IReadOnlyList<OptionDefinition> Options { get; } =
    [
        .. FitOptionTable.Table.Definitions,
        .. OwnTable.Definitions,
        .. SimulationOptions.Table.Definitions,
        .. InputRequest.Options,
    ];

    public Ties Ties { get; init; }

    public bool HeadToHead { get; init; }

    public static FitRequest From(IReadOnlyList<string> paths, GivenOptions given, Action<Fault> notify)
    {
        var input = InputRequest.From(paths, given, notify) with { Simulation = SimulationOptions.Table.Read(given) };
        var own = OwnTable.Read(given);
        return new FitRequest(input, FitOptionTable.Read(given)) { Ties = own.Ties, HeadToHead = own.HeadToHead };
    }

    public Leaderboard Run()
    {
        var (items, counts) = Input.LoadCounts(Ties);
        if (counts.Total == 0)
            throw NothingToFit(items.Count).ToException();

        var board = Leaderboard.Of(items, counts, Board);
        if (HeadToHead && board.Items.Count > MostItemsHeadToHead)
            throw TooManyPairs(board.Items.Count).ToException();
        return board;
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

    private sealed record OwnOptions(Ties Ties = Ties.Drop, bool HeadToHead = false);
}
