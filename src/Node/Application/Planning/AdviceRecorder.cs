using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Leaderboards.Advice;
using DistributedSampler.Formats.Stages;
using DistributedSampler.Node.Application.Inputs;

namespace DistributedSampler.Node.Application.Planning;

/// <summary>Passes all on to another sink, and keeps the first rows whole, to test richer models on them.</summary>
internal sealed class AdviceRecorder : IObservationSink
{
    private const int MostRows = 1_000_000;

    private readonly SpareColumnStage _columns = new();
    private ObservationsBuilder? _kept;
    private IObservationSink? _sink;
    private ItemNames _names = new();
    private int _rows;

    public RowValues Values { get; } = new(SpareColumnStage.MostFeatures);

    private IObservationSink Sink => _sink ?? throw new InvalidOperationException("It takes rows only as it reads.");

    private SpareColumns Columns => _columns.Found ?? new SpareColumns([], null, null);

    /// <summary>Reads the input into a sink, with its dates and whatever other columns may matter.</summary>
    public void Read(InputRequest input, IObservationSink sink, ItemNames names)
    {
        _sink = sink;
        _names = names;
        input = input.WithDates(neededBy: null);
        var neutral = new NeutralColumn(null, FitSetting.NeutralColumn) { IsLenient = true };
        var reading = input.Reading with { Stages = [.. input.Reading.Stages, neutral, _columns] };
        (input with { Reading = reading }).ReadInto(this, names);
    }

    /// <summary>Adds the advice to the assessment of what was read. Call it once.</summary>
    /// <param name="assessment">That of the plain model.</param>
    /// <param name="items">The items that were kept.</param>
    public Assessment Advise(Assessment assessment, IReadOnlyList<string> items)
    {
        var rows = (_kept ?? new ObservationsBuilder()).Build();
        var names = _names.All;
        if (items.Count < names.Count)
        {
            var idOf = items.Index().ToDictionary(item => item.Item, item => item.Index);
            rows = rows.Among([.. names.Select(name => idOf.GetValueOrDefault(name, -1))]);
            names = items;
        }

        return assessment with
        {
            Advice = new ModelAdvice(names, rows, Columns, assessment.Model.IsClearlyViolated),
        };
    }

    public void AddGame(in Game game)
    {
        Sink.AddGame(game);
        NextRow()?.AddGame(game);
    }

    public void AddChoice(ReadOnlySpan<int> winnerFirst, double count)
    {
        Sink.AddChoice(winnerFirst, count);
        NextRow()?.AddChoice(winnerFirst, count);
    }

    public void AddRanking(ReadOnlySpan<int> bestFirst, double count)
    {
        Sink.AddRanking(bestFirst, count);
        NextRow()?.AddRanking(bestFirst, count);
    }

    public void AddTiedRanking(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count)
    {
        Sink.AddTiedRanking(bestFirst, places, count);
        NextRow()?.AddTiedRanking(bestFirst, places, count);
    }

    public void Skip(long count) => Sink.Skip(count);

    public void Flush() => Sink.Flush();

    /// <summary>The builder, with the row's values in it; null once it has enough rows.</summary>
    private ObservationsBuilder? NextRow()
    {
        if (_rows == MostRows)
            return null;
        _rows++;
        _kept ??= new ObservationsBuilder(Columns.Features.Count);
        var values = _kept.Values;
        values.Voter = Values.Voter;
        values.Category = Values.Category;
        values.Time = Values.Time;
        Values.Features.AsSpan(0, values.Features.Length).CopyTo(values.Features);
        return _kept;
    }
}
