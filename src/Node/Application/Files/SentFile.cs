using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Models;
using DistributedSampler.Formats;
using DistributedSampler.Formats.Previews;
using DistributedSampler.Node.Application.Charts;
using DistributedSampler.Node.Application.Fitting;
using DistributedSampler.Node.Application.Inputs;
using DistributedSampler.Node.Application.Nodes;
using DistributedSampler.Node.Application.Options;
using DistributedSampler.Node.Application.Planning;
using DistributedSampler.Node.Application.Reports;
using DistributedSampler.Node.Application.Runs;
using DistributedSampler.Node.Application.Sampling;

namespace DistributedSampler.Node.Application.Files;

/// <summary>
/// Gives a file from a request to the use cases of the commands. The node keeps nothing of it, so any node can answer.
/// </summary>
/// <param name="content">The whole file.</param>
/// <param name="given">The options of the use case that is called.</param>
/// <param name="cancel">Stops the reading.</param>
internal sealed class SentFile(ArraySegment<byte> content, GivenOptions given, CancellationToken cancel)
{
    /// <summary>A sender's own name for it could be taken for a simulation or a pipe.</summary>
    private const string Name = "the file";

    private const int MostNamed = 100;

    private readonly List<Fault> _notices = [];

    public static IReadOnlyList<OptionDefinition> PreviewOptions { get; } = ReadingOptionTable.Table.Definitions;

    public static IReadOnlyList<OptionDefinition> FitOptions { get; } =
    [.. FitRequest.Options.Where(option => option.Setting != FitSetting.HeadToHead && IsForFiles(option))];

    public static IReadOnlyList<OptionDefinition> ForecastOptions { get; } =
    [.. RunOptions.KeepOrderTable.Definitions, .. InputRequest.Options];

    public static IReadOnlyList<OptionDefinition> ReportOptions { get; } = [.. ReportRequest.Options.Where(IsForFiles)];

    public FilePreview Preview()
    {
        var options = ReadingOptionTable.Table.Read(given);
        var preview = PreviewRecorder.Read(Open(Name), options, cancel);

        // A column that is named wrongly can end the search for the header, which is needed to choose another.
        if (preview.Columns.Length == 0 && options.Columns.All.Any())
        {
            var unguided = PreviewRecorder.Read(Open(Name), options with { Columns = new ColumnChoices() }, cancel);
            var columns = Array.ConvertAll(unguided.Columns, column => column with { Role = ColumnRole.Unused });
            preview = new Preview(columns, Array.ConvertAll(unguided.Rows, row => new PreviewRow(row.Cells)), [], []);
        }

        return new FilePreview
        {
            Columns = preview.Columns,
            Rows = preview.Rows,
            Comparisons = preview.Comparisons,
            Reading = preview.Settings.ToDictionary(Protocol.FieldName, setting => setting.Value!),
        };
    }

    public FileLeaderboard Leaderboard()
    {
        var (request, boards) = Fit();
        var choices = FitChoices.Describe(request.Input, request.Model, boards.Board);
        var fit = ReportFit.Of(boards, request.Model, choices, samplesOf: _ => 0);
        return new FileLeaderboard
        {
            Fit = fit with { Board = fit.Board with { Notes = [] } },
            Reading = AdviceOf(_notices.Where(IsOfReading)),
            Notes = AdviceOf([.. _notices.Where(notice => !IsOfReading(notice)), .. boards.Board.Notes()]),
        };
    }

    public string LeaderboardCsv() => Download.Of(Fit().Boards, OutputFormat.Csv, headToHead: false).Text;

    public FileForecast Forecast()
    {
        var keepOrder = RunOptions.KeepOrderTable.Read(given);
        var input = SampleInput.ForOrder(Sent(InputRequest.From([Name], given, notify: null)), keepOrder);
        var (items, plan) = new PlanRequest(input, Count: null).Run();

        var method = keepOrder ? MethodCatalog.DefaultFor(pairingsMayFollowResults: true) : plan.Default;
        var expected = plan.Forecasts.Single(forecast => forecast.Method == method).ExpectedSamples;
        string[] Named(int[] ids) => [.. ids.Take(MostNamed).Select(id => items[id])];
        return new FileForecast
        {
            CanSample = plan.YieldLimits.CanSample,
            ExpectedSamples = double.IsFinite(expected) ? expected : 0,
            Unlinked = Named(plan.YieldLimits.Unlinked),
            Unbeaten = Named(plan.YieldLimits.Unbeaten),
            MinComparisons = keepOrder ? [] : Array.ConvertAll(plan.Restrictions, Threshold.Of),
            Suggestions = AdviceOf(plan.Advice?.Suggestions.Select(suggestion => suggestion.Text) ?? []),
        };
    }

    public ReportData Report()
    {
        var request = ReportRequest.From([Name], given, _notices.Add);
        RequireFewRounds(request.Model);
        var input = Sent(request.Input);

        // Sampling takes each comparison singly, and one row of counts may stand for any number of them.
        var whole = input with { Reading = input.Reading with { AllowFractions = true } };
        whole.ReadInto(new UploadLimit(new CountsBuilder(Ties.Drop)), new ItemNames(), cancel);
        return (request with { Input = input }).Build(_ => null);
    }

    private static bool IsForFiles(OptionDefinition option) => option.Setting != SimulationOptions.RowsSetting;

    /// <summary>A reader's warnings name their place, and those of the fit have none.</summary>
    private static bool IsOfReading(Fault notice) => !notice.IsWarning || notice.Place is not null;

    private static Advice[] AdviceOf(IEnumerable<Fault> faults) =>
        [.. faults.Select(fault => Advice.Of(fault, FitOptions))];

    private static void RequireFewRounds(FitModel model)
    {
        const int MostRounds = LeaderboardOptions.DefaultRounds;
        if (model.Board.Rounds > MostRounds)
        {
            throw new RejectedException(
                Rejection.TooLarge,
                $"A node fits at most {MostRounds:N0} resamples.",
                $"Leave out {FitSetting.Rounds}."
            );
        }
    }

    private (FitRequest Request, FittedBoards Boards) Fit()
    {
        var request = FitRequest.From([Name], given, _notices.Add);
        RequireFewRounds(request.Model);
        request = request with { Input = Sent(request.Input) };
        var boards = request.Run();
        if (boards.Board.Items.Count > ReadingLimit.MostItems)
            throw ReadingLimit.TooMany(ReadingLimit.MostItems, "items");
        return (request, boards);
    }

    private InputRequest Sent(InputRequest input) =>
        input with
        {
            Open = Open,
            Reading = input.Reading with { Stages = [new ReadingLimit(cancel), .. input.Reading.Stages] },
        };

    private MemoryStream Open(string name) => new(content.Array!, content.Offset, content.Count, writable: false);
}
