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
    private bool _reversesFeatures;
    private bool _firstWins;
    private bool _hasSides;

    /// <summary>Whether it is one win and nothing else, which can wait to be passed on with others.</summary>
    public bool IsSingleWin { get; private set; }

    /// <summary>Whether a stage left the row out.</summary>
    public bool IsFiltered { get; private set; }

    /// <summary>The row's optional columns, if it has any.</summary>
    public RowValues.Saved? Values { get; private set; }

    public void Add(in Game game, bool reversesFeatures)
    {
        _games = [.. _games, game];
        _reversesFeatures = reversesFeatures;
    }

    /// <summary>A row of two different items is skipped once at most.</summary>
    public void Skip(SkipReason reason, long count)
    {
        _skipReason = reason;
        _skipped = count;
    }

    /// <param name="context">The read.</param>
    /// <param name="firstItem">The item of the row's first column, which a game may have second.</param>
    /// <param name="isFiltered">Whether a stage left the row out.</param>
    /// <param name="values">Its optional columns, if it has any.</param>
    public void Complete(ReadContext context, int firstItem, bool isFiltered, RowValues.Saved? values)
    {
        _firstItem = firstItem;
        IsFiltered = isFiltered;
        Values = values;
        if (_games is not [var game] || _skipped > 0 || values is not null || !context.IsSingleWin(game))
            return;
        IsSingleWin = true;
        _firstWins = game.Winner == firstItem;
        _hasSides = game.HasSides;
    }

    /// <summary>Does all that a single win does, but for passing it on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Pair RepeatWin(ReadContext context, int first, int second)
    {
        if (_hasSides)
            context.Mirror.Add(Between(_games[0], first, second));
        var swap = (first ^ second) * (_firstWins ? 0 : 1);
        return new Pair(first ^ swap, second ^ swap);
    }

    /// <summary>The context must have the row's optional columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Repeat(ReadContext context, int first, int second)
    {
        context.Rows++;
        if (IsFiltered)
            context.Filtered++;
        if (_skipped > 0)
            context.Skip(_skipReason, _skipped);
        if (_reversesFeatures)
            context.Values.ReverseFeatures();
        foreach (ref readonly var game in _games.AsSpan())
            context.Pass(Between(game, first, second));
        if (_reversesFeatures)
            context.Values.ReverseFeatures();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Game Between(in Game game, int first, int second)
    {
        var swap = (first ^ second) * (game.First == _firstItem ? 0 : 1);
        return new Game(first ^ swap, second ^ swap, game.Share, game.Count, game.Traits);
    }
}
