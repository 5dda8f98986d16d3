using DistributedSampler.Core.Data;
using DistributedSampler.Core.Leaderboards.Advice;
using DistributedSampler.Formats.Stages;
using DistributedSampler.Node.Application.Inputs;

namespace DistributedSampler.Node.Application.Planning;

/// <summary>Passes all on to another sink, and keeps the first rows whole, to test richer models on them.</summary>
internal sealed class AdviceRecorder(IObservationSink sink) : IObservationSink
{
    private const int MostRows = 1_000_000;

    private readonly SpareColumnStage _columns = new();
    private ObservationsBuilder? _kept;
    private int _rows;

    public RowValues Values { get; } = new(SpareColumnStage.MostFeatures);

    private SpareColumns Columns => _columns.Found ?? new SpareColumns([], null, null);

    /// <summary>Has the input read its dates and whatever other columns may matter.</summary>
    public InputRequest WithColumns(InputRequest input)
    {
        input = input.WithDates(neededBy: null);
        return input with { Reading = input.Reading with { Stages = [.. input.Reading.Stages, _columns] } };
    }

    /// <summary>Call it once, after the reading.</summary>
    /// <param name="names">The reader's names.</param>
    /// <param name="items">The items that were kept.</param>
    /// <param name="isViolated">Whether the win rates are known to depart from the plain model.</param>
    public ModelAdvice Advise(ItemNames names, IReadOnlyList<string> items, bool isViolated)
    {
        var idOf = items.Index().ToDictionary(item => item.Item, item => item.Index);
        int[] newIds = [.. names.All.Select(name => idOf.GetValueOrDefault(name, -1))];
        var rows = (_kept ?? new ObservationsBuilder()).Build();
        if (items.Count == names.Count)
            return new ModelAdvice(names.All, rows, Columns, isViolated);
        return new ModelAdvice(items, rows.Among(newIds), Columns, isViolated);
    }

    public void AddGame(in Game game)
    {
        sink.AddGame(game);
        NextRow()?.AddGame(game);
    }

    public void AddChoice(ReadOnlySpan<int> winnerFirst, double count)
    {
        sink.AddChoice(winnerFirst, count);
        NextRow()?.AddChoice(winnerFirst, count);
    }

    public void AddRanking(ReadOnlySpan<int> bestFirst, double count)
    {
        sink.AddRanking(bestFirst, count);
        NextRow()?.AddRanking(bestFirst, count);
    }

    public void AddTiedRanking(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count)
    {
        sink.AddTiedRanking(bestFirst, places, count);
        NextRow()?.AddTiedRanking(bestFirst, places, count);
    }

    public void Skip(long count) => sink.Skip(count);

    public void Flush() => sink.Flush();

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
