using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Slices;
using DistributedSampler.Formats.Stages;
using DistributedSampler.Node.Application.Inputs;
using DistributedSampler.Node.Application.Options;

namespace DistributedSampler.Node.Application.Fitting;

/// <summary>Which model to fit to some inputs and with which errors, and the columns that those need.</summary>
internal sealed record FitModel(LeaderboardOptions Board, FitColumns Columns)
{
    public static IReadOnlyList<OptionDefinition> Options { get; } =
    [
        .. FitOptionTable.Table.Definitions,
        .. FitColumns.NeutralTable.Definitions,
        .. FitColumns.Table.Definitions,
        .. FitOptionTable.RowTable.Definitions,
        .. SliceOptions.Table.Definitions,
    ];

    public SliceOptions Slices { get; init; } = new();

    /// <param name="given">Any of <see cref="Options"/>.</param>
    /// <param name="seed">That of a bootstrap. With none it is 0, so that a fit always repeats.</param>
    public static FitModel From(GivenOptions given, long? seed)
    {
        var columns = FitColumns.Table.Read(given) with { Neutral = FitColumns.NeutralTable.Read(given) };
        var board = FitOptionTable.RowTable.Read(given, FitOptionTable.Read(given)) with
        {
            Features = Array.ConvertAll(columns.Features, feature => feature.Name),
            IsClustered = columns.Cluster is not null,
            Seed = seed ?? 0,
        };
        if ((board.FindProblem() ?? FindIdleOption(given, board)) is { } problem)
            throw problem.ToException();
        return new FitModel(board, columns) { Slices = SliceOptions.Table.Read(given) };
    }

    /// <summary>Reads the inputs into the least that the model needs: wins, counts by side, or every row.</summary>
    /// <param name="input">What to read.</param>
    /// <param name="check">Gets the wins, if the model is the plain one.</param>
    public FittedBoards Fit(InputRequest input, FitCheck? check = null)
    {
        input = check?.Watch(input) ?? input;
        if (Board.NeedsRows || Slices.NeedsRows || (Board.HasTerms && !input.Selection.KeepsAll))
        {
            var (names, rows) = ReadRows(input);
            return Fit(input, names, rows, check);
        }

        var board = BoardFor(input);
        if (!Board.HasTerms)
        {
            var (items, wins) = input.LoadCounts(Board.Ties);
            check?.Start(wins);
            return new FittedBoards(Leaderboard.Of(items, wins, board));
        }

        var sidedNames = new ItemNames();
        var counts = new SideCountsBuilder();
        WithColumns(input).ReadInto(counts, sidedNames);
        return new FittedBoards(Leaderboard.Of(sidedNames.All, counts.Build(sidedNames.Count), board));
    }

    /// <summary>Every row, with the columns that the model needs. The selection of items is still to be made.</summary>
    public (ItemNames Names, Observations Rows) ReadRows(InputRequest input)
    {
        var names = new ItemNames();
        var builder = new ObservationsBuilder(Board.Features.Count);
        WithColumns(input).ReadInto(builder, names);
        return (names, builder.Build());
    }

    /// <summary>Fits what <see cref="ReadRows"/> gave.</summary>
    public FittedBoards Fit(InputRequest input, ItemNames names, Observations rows, FitCheck? check = null)
    {
        // A half-life acts as a column of weights would, on the selection of items too.
        if (Slices.HalfLife is { } days)
            rows = Recency.Weigh(rows, days);

        var items = names.All;
        if (!input.Selection.KeepsAll)
        {
            var log = new RowLog();
            rows.Replay(log);
            (items, var newIds) = ItemFilter.Sort(names, input.Selection.Apply(log, names));
            rows = rows.Among(newIds);
        }

        var options = BoardFor(input);
        if (!options.HasTerms && Slices.HalfLife is null)
            check?.Start(FittedItems.Of(items, rows, options).Wins);
        var board = Leaderboard.Of(items, rows, options);
        if (Slices.By is not { } column)
            return new FittedBoards(board);
        return new FittedBoards(board, new SlicedBoards(column, Slice.FitEach(items, rows, options)));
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

    private LeaderboardOptions BoardFor(InputRequest input) =>
        Board.Anchor is null ? Board : Board with { Anchor = input.Unalias(Board.Anchor) };

    private InputRequest WithColumns(InputRequest input)
    {
        if (Slices.HalfLife is not null)
            input = input.WithDates(SliceSetting.HalfLife);
        if (Board.Drift)
            input = input.WithDates(FitSetting.Drift);

        List<IRowStage> stages = [.. input.Reading.Stages, .. Columns.Stages(Board)];
        if (Slices.By is { } column)
            stages.Add(new CategoryColumn(column, SliceSetting.By));
        return input with { Reading = input.Reading with { AllowFractions = true, Stages = stages } };
    }
}
