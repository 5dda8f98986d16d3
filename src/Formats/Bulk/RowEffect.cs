using System.Runtime.CompilerServices;
using DistributedSampler.Core.Data;

namespace DistributedSampler.Formats.Bulk;

/// <summary>What the reading of one row did, so that it can be done again with two other items.</summary>
internal sealed class RowEffect
{
    private Game[] _games = [];
    private SkipReason _skipReason;
    private long _skipped;
    private int _firstItem;
    private bool _isFiltered;
    private RowValues.Saved? _values;

    public void Add(in Game game)
    {
        var games = new Game[_games.Length + 1];
        Array.Copy(_games, games, _games.Length);
        games[^1] = game;
        _games = games;
    }

    /// <summary>A row of two different items is skipped once at most.</summary>
    public void Skip(SkipReason reason, long count)
    {
        _skipReason = reason;
        _skipped = count;
    }

    /// <param name="firstItem">The item of the row's first column, which a game may have second.</param>
    /// <param name="isFiltered">Whether a stage left the row out.</param>
    /// <param name="values">Its optional columns, if it has any.</param>
    public RowEffect Complete(int firstItem, bool isFiltered, RowValues.Saved? values)
    {
        _firstItem = firstItem;
        _isFiltered = isFiltered;
        _values = values;
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Repeat(ReadContext context, int first, int second)
    {
        context.Rows++;
        if (_values is not null)
            context.Restore(_values);
        if (_isFiltered)
            context.Filtered++;
        if (_skipped > 0)
            context.Skip(_skipReason, _skipped);
        foreach (ref readonly var game in _games.AsSpan())
        {
            var swap = (first ^ second) * (game.First == _firstItem ? 0 : 1);
            context.Pass(new Game(first ^ swap, second ^ swap, game.Share, game.Count, game.Traits));
        }
    }
}
