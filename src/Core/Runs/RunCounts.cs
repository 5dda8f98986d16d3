using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Runs;

/// <summary>What a feed's counts stand for, once they have outgrown their limit and hold pairs alone.</summary>
/// <param name="Comparisons">All that were counted.</param>
/// <param name="Mentions">The sum of their sizes.</param>
/// <param name="IsThinned">Only some pairs are kept.</param>
internal sealed record Condensed(long Comparisons, long Mentions, bool IsThinned)
{
    public static Condensed Nothing { get; } = new(0, 0, IsThinned: false);

    public double SetSize => (double)Mentions / Comparisons;

    public Condensed With(WinCounts counts)
    {
        var mentions = 0.0;
        for (var row = 0; row < counts.Rows.Count; row++)
            mentions += counts.Counts[row] * counts.Rows[row].Length;
        return new Condensed(Comparisons + (long)counts.Total, Mentions + (long)mentions, IsThinned);
    }
}

/// <summary>
/// Keeps a run's counts within <see cref="RunSettings.CountLimit"/>. A table or a simulation is alike throughout, and
/// is counted until they are full. A feed is counted for ever, in a form that grows coarser. What it then holds depends
/// on its comparisons alone, not on how they were cut into blocks, so the cuts still change no weight and no sample.
/// </summary>
internal static class RunCounts
{
    /// <summary>Item mentions. About 24 MB of sets, or 32 MB of pairs: every result among 1,448 items.</summary>
    public const int DefaultLimit = 1 << 22;

    private const int MostRowsOfFixedInput = 1 << 21;

    /// <summary>Whether further blocks go uncounted.</summary>
    public static bool HasFullCounts(this RunState state)
    {
        var rows = state.Counts.Rows;

        // A simulation has many blocks in flight beside its counts, and no data that anybody would miss.
        var mostMentions = (state.Kind == InputKind.Table ? 2L : 1L) * state.Settings.CountLimit;
        var isFull = rows.Count >= MostRowsOfFixedInput || rows.Members.Length >= mostMentions;
        return isFull && state.Kind != InputKind.Feed;
    }

    public static RunState WithMoreCounts(this RunState state, WinCounts more)
    {
        if (state.Kind != InputKind.Feed || state.Settings.CountLimit is not { } limit)
            return state with { Counts = state.Counts.Merge(more) };

        var (counts, condensed) = (state.Counts, state.Condensed);
        if (condensed is null)
        {
            more = counts.Merge(more);
            if (more.Rows.Members.Length <= limit)
                return state with { Counts = more };
            (counts, condensed) = (WinCounts.Empty, Condensed.Nothing);
        }

        var next = state with { Counts = counts.Merge(PairShares.Of(more)), Condensed = condensed.With(more) };
        if (next.Counts.Rows.Members.Length <= limit)
            return next;
        return (next with { Condensed = next.Condensed with { IsThinned = true } }).WithSettledCounts();
    }

    /// <summary>
    /// Thinning takes too long for every block, so the counts gather strays until they are full again. They do an
    /// estimate good. But which they are depends on the cuts, so no weights may come of them.
    /// </summary>
    public static RunState WithSettledCounts(this RunState state) =>
        state is { Condensed.IsThinned: true, Settings.CountLimit: { } limit }
            ? state with
            {
                Counts = PairThinning.Of(state.Counts, firstRows: limit / 4),
            }
            : state;
}
