using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Slices;
using DistributedSampler.Formats.Writers;
using DistributedSampler.Node.Application.Charts;
using DistributedSampler.Node.Application.Fitting;

namespace DistributedSampler.Node.Application.Reports;

/// <summary>One leaderboard of a report. Its rows are on the log scale, from which the page works out Elo.</summary>
internal sealed record ReportBoard
{
    /// <summary>That of a slice; null for the leaderboard of all the rows.</summary>
    public string? Value { get; init; }

    public required int ItemCount { get; init; }

    public required double Comparisons { get; init; }

    public required bool Converged { get; init; }

    public required double Prior { get; init; }

    public required bool ExactErrors { get; init; }

    public required ChartRow[] Rows { get; init; }

    public required TermBody[] Terms { get; init; }

    /// <summary>The chance that equal items tie.</summary>
    public required double TieChance { get; init; }

    public required string[] Notes { get; init; }

    public static ReportBoard Of(
        Leaderboard board,
        int mostRows,
        IEnumerable<Fault> notes,
        Func<string, long> samplesOf
    )
    {
        ChartRow RowOf(Standing standing) => new(StandingBody.Of(standing, Scale.Log), samplesOf(standing.Item));

        return new ReportBoard
        {
            ItemCount = board.Items.Count,
            Comparisons = board.Comparisons,
            Converged = board.Converged,
            Prior = board.Prior,
            ExactErrors = board.HasExactErrors,
            Rows = [.. board.Items.Take(mostRows).Select(RowOf)],
            Terms = [.. board.Terms.Select(term => TermBody.Of(term, Scale.Log))],
            TieChance = board.TieChanceOfEquals,
            Notes = [.. notes.Select(note => note.In(PageVocabulary.Instance))],
        };
    }
}

internal sealed record ReportSlices(string Column, ReportBoard[] Slices);

/// <summary>What a report shows of its fit.</summary>
/// <param name="Scale">The one that the page opens on.</param>
/// <param name="Choices">The options that shaped the fit, a sentence each.</param>
/// <param name="Board">The leaderboard of all the rows.</param>
/// <param name="By">Those of the slices, if they were asked for.</param>
/// <param name="Drift">The test of drift under this model, if it was asked for.</param>
internal sealed record ReportFit(string Scale, string[] Choices, ReportBoard Board, ReportSlices? By, DriftBody? Drift)
{
    /// <summary>The page holds so many rows of all the slices together, and its download holds them all.</summary>
    private const int MostSliceRows = 20_000;

    /// <summary>
    /// Whether the leaderboard estimates the law of the samples, so that their counts belong beside it.
    /// </summary>
    public required bool EstimatesSamples { get; init; }

    public static ReportFit Of(FittedBoards fit, FitModel model, string[] choices, Func<string, long> samplesOf)
    {
        var board = fit.Board;
        var notes = board.Notes();
        if (model.Slices.FindWarning(board) is { } warning)
            notes.Add(warning);

        // The page has a card for drift, and marks and footnotes for the rest of what a plain fit notes.
        var drift = board.Drift?.ToNote().ToString();
        var isPlain = choices.Length == 0;
        var shown = notes.Where(note => !isPlain && note.ToString() != drift);
        return new ReportFit(
            Words.Of(board.Scale),
            choices,
            ReportBoard.Of(board, board.Items.Count, shown, samplesOf),
            fit.By is null ? null : SlicesOf(fit.By),
            board.Drift is null ? null : DriftBody.Of(board.Drift)
        )
        {
            EstimatesSamples = model is { Board: { HasTerms: false, Ties: Ties.Drop }, Slices.HalfLife: null },
        };
    }

    private static ReportSlices SlicesOf(SlicedBoards by)
    {
        var mostRows = MostSliceRows / Math.Max(1, by.Slices.Count);
        ReportBoard BoardOf(Slice slice) =>
            ReportBoard.Of(slice.Board, mostRows, slice.Notes(), _ => 0) with
            {
                Value = slice.Value,
            };

        return new ReportSlices(by.Column, [.. by.Slices.Select(BoardOf)]);
    }
}
