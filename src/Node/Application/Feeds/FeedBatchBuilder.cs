using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Formats;
using DistributedSampler.Formats.Stages;
using DistributedSampler.Node.Application.Inputs;

namespace DistributedSampler.Node.Application.Feeds;

/// <summary>Gathers a feed's rows, in their order, into batches for a run.</summary>
/// <param name="names">The reader's item names.</param>
/// <param name="remedy">How this kind of feed can have a table of counts shuffled as a file is.</param>
/// <param name="send">Takes each batch of an endless input; null to gather everything for <see cref="Take"/>.</param>
internal sealed class FeedBatchBuilder(ItemNames names, Phrase remedy, Action<FeedBatch>? send = null) : IComparisonSink
{
    /// <summary>A ranking of k items becomes about k²/2 mentions, so a small body could fill the memory.</summary>
    private const long MostMentions = 1 << 26;

    private const long MentionsInStreamBatch = 1 << 18;

    private readonly List<int> _used = [];
    private readonly List<int> _rankings = [];
    private readonly List<sbyte> _sides = [];
    private readonly List<FeedTie> _ties = [];
    private int[] _batchIdsFromOne = [];
    private BlockBuilder _rows = new();
    private long _skipped;
    private long _mentions;

    /// <summary>Reads one message or request body, which is taken whole or not at all.</summary>
    public static FeedBatch Parse(Stream body, string name, ReadOptions options, Phrase remedy)
    {
        var names = new ItemNames();
        var builder = new FeedBatchBuilder(names, remedy);
        ComparisonReader.Read(
            body,
            name,
            WithNeutralColumn(SortedInput.Refusing(options, remedy)) with
            {
                IsPartOfFeed = true,
                PlainTextOnly = true,
                ReadsToEnd = true,
            },
            names,
            builder.WithSides(),
            CancellationToken.None
        );
        return builder.Take();
    }

    /// <summary>Has the reader note which games were neutral, as <see cref="WithSides"/> needs.</summary>
    /// <param name="options">How to read.</param>
    /// <param name="column">The column that says so; null for one called neutral, if there is one.</param>
    public static ReadOptions WithNeutralColumn(ReadOptions options, string? column = null)
    {
        var stage = new NeutralColumn(column, FitSetting.NeutralColumn) { IsLenient = column is null };
        return options with { Stages = [.. options.Stages, stage] };
    }

    /// <summary>This builder, as a sink that also keeps ties and sides for a live run's leaderboard.</summary>
    public IComparisonSink WithSides() => new GameSink(AddGame, this);

    /// <summary>
    /// Reads a file or pipe to its end, through a sink that leads to this builder. Rows before a fault are sent too.
    /// </summary>
    public void ReadAll(string path, ReadOptions options, IComparisonSink sink, CancellationToken cancel)
    {
        using var stream = InputFiles.Open(path);
        try
        {
            ComparisonReader.Read(stream, InputFiles.NameOf(path), options, names, sink, cancel);
        }
        catch (InvalidInputException)
        {
            Flush();
            throw;
        }
    }

    public void AddGame(in Game game)
    {
        // Adding may first send the batch so far, so the game's details are noted after it.
        game.AddTo(this);
        if (game.Share == Game.Tie)
        {
            _ties.Add(new FeedTie(names[game.First], names[game.Second], game.FirstHasAdvantage));
        }
        else if (game.FirstHasAdvantage)
        {
            PadSides(_rows.Count - 1);
            _sides.Add((sbyte)(game.Share == 1 ? 1 : -1));
        }
    }

    public void AddPair(int winner, int loser, double count)
    {
        if (Admit(count, 2))
            _rows.AddPair(BatchId(winner), BatchId(loser));
    }

    public void AddChoice(ReadOnlySpan<int> winnerFirst, double count)
    {
        if (Admit(count, winnerFirst.Length))
            AddRow(winnerFirst);
    }

    public void AddRanking(ReadOnlySpan<int> bestFirst, double count)
    {
        if (!Admit(count, (long)bestFirst.Length * (bestFirst.Length + 1) / 2))
            return;
        _rankings.Add(_rows.Count);
        AddRow(bestFirst);
    }

    public void AddTie(int first, int second, double count)
    {
        if (Admit(count, 0))
            _skipped++;
    }

    public void Skip(long count) => _skipped += Math.Min(count, int.MaxValue);

    public void Flush()
    {
        if (_rows.Count + _skipped > 0)
            send?.Invoke(Take());
    }

    public FeedBatch Take()
    {
        var isRanking = _rankings.Count == 0 ? null : new bool[_rows.Count];
        _rankings.ForEach(row => isRanking![row] = true);
        if (_sides.Count > 0)
            PadSides(_rows.Count);
        var batch = new FeedBatch([.. _used.Select(id => names[id])], _rows.Build(), isRanking, _skipped)
        {
            Sides = _sides.Count > 0 ? [.. _sides] : null,
            Ties = [.. _ties],
        };

        _used.ForEach(id => _batchIdsFromOne[id] = 0);
        _used.Clear();
        _rankings.Clear();
        _sides.Clear();
        _ties.Clear();
        _rows = new BlockBuilder(send is null ? 1 : _rows.Count);
        _skipped = 0;
        _mentions = 0;
        return batch;
    }

    private void PadSides(int rows)
    {
        while (_sides.Count < rows)
            _sides.Add(0);
    }

    private bool Admit(double count, long mentions)
    {
        if (count is not (0 or 1))
        {
            throw new BadInputException(
                $"this row stands for {count:N0} comparisons. "
                    + $"A feed is sampled in order, and a run of equal results would bias the samples.",
                $"Send one row for each comparison as it happened, or {remedy}."
            );
        }

        if (_mentions >= MentionsInStreamBatch)
            Flush();
        _mentions += mentions;
        if (_mentions > MostMentions)
        {
            throw new BadInputException(
                $"the rankings so far make more than {MostMentions:N0} item mentions, "
                    + "which is the limit for one batch.",
                "Send smaller batches."
            );
        }

        return count == 1;
    }

    private void AddRow(ReadOnlySpan<int> members)
    {
        Span<int> row = stackalloc int[members.Length];
        for (var i = 0; i < row.Length; i++)
            row[i] = BatchId(members[i]);
        _rows.Add(row);
    }

    private int BatchId(int id)
    {
        if (id >= _batchIdsFromOne.Length)
            Array.Resize(ref _batchIdsFromOne, 2 * names.Count);
        if (_batchIdsFromOne[id] == 0)
        {
            _used.Add(id);
            _batchIdsFromOne[id] = _used.Count;
        }

        return _batchIdsFromOne[id] - 1;
    }
}
