using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Node.Application.Inputs;
using DistributedSampler.Node.Application.Options;

namespace DistributedSampler.Node.Application.Fitting;

/// <summary>Which model to fit to some inputs and with which errors, and the columns that those need.</summary>
internal sealed record FitModel(LeaderboardOptions Board, FitColumns Columns)
{
    public static IReadOnlyList<OptionDefinition> Options { get; } =
    [.. FitOptionTable.Table.Definitions, .. FitColumns.Table.Definitions, .. FitOptionTable.RowTable.Definitions];

    /// <param name="given">Any of <see cref="Options"/>.</param>
    /// <param name="seed">That of a bootstrap. With none it is 0, so that a fit always repeats.</param>
    public static FitModel From(GivenOptions given, long? seed)
    {
        var columns = FitColumns.Table.Read(given);
        var board = FitOptionTable.RowTable.Read(given, FitOptionTable.Read(given)) with
        {
            Features = Array.ConvertAll(columns.Features, feature => feature.Name),
            IsClustered = columns.Cluster is not null,
            Seed = seed ?? 0,
        };
        if ((board.FindProblem() ?? FindIdleOption(given, board)) is { } problem)
            throw problem.ToException();
        return new FitModel(board, columns);
    }

    /// <summary>Reads the inputs into the least that the model needs: wins, counts by side, or every row.</summary>
    public Leaderboard Fit(InputRequest input)
    {
        if (Board.NeedsRows || (Board.HasTerms && !input.Selection.KeepsAll))
        {
            var (items, rows) = LoadRows(input);
            return Leaderboard.Of(items, rows, Board);
        }

        if (!Board.HasTerms)
        {
            var (items, wins) = input.LoadCounts(Board.Ties);
            return Leaderboard.Of(items, wins, Board);
        }

        var names = new ItemNames();
        var counts = new SideCountsBuilder();
        WithColumns(input).ReadInto(counts, names);
        return Leaderboard.Of(names.All, counts.Build(names.Count), Board);
    }

    /// <summary>Every row among the selected items, with the columns that the model needs.</summary>
    public (IReadOnlyList<string> Items, Observations Rows) LoadRows(InputRequest input)
    {
        var names = new ItemNames();
        var builder = new ObservationsBuilder(Board.Features.Count);
        WithColumns(input).ReadInto(builder, names);
        var rows = builder.Build();
        if (input.Selection.KeepsAll)
            return (names.All, rows);

        var log = new RowLog();
        rows.Replay(log);
        var (items, newIds) = ItemFilter.Sort(names, input.Selection.Apply(log, names));
        return (items, rows.Among(newIds));
    }

    /// <summary>
    /// An option that would do nothing is refused, since its user expects a fit that they would not get.
    /// </summary>
    private static Fault? FindIdleOption(GivenOptions given, LeaderboardOptions board)
    {
        static Fault Needs(Setting idle, Setting needed) =>
            Fault.Usage($"{idle} does nothing without {needed}.", $"Add that, or leave {idle} out.");

        if (given.Has(FitSetting.NeutralColumn) && !board.Advantage)
            return Needs(FitSetting.NeutralColumn, FitSetting.Advantage);
        if (given.Has(FitSetting.Rounds) && board.ErrorKind != Core.ErrorKind.Bootstrap)
            return Needs(FitSetting.Rounds, FitSetting.Errors.To("bootstrap"));
        return null;
    }

    private InputRequest WithColumns(InputRequest input)
    {
        var stages = input.Reading.Stages.Concat(Columns.Stages(Board));
        return input with { Reading = input.Reading with { AllowFractions = true, Stages = [.. stages] } };
    }
}
