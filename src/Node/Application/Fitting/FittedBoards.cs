using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Slices;
using DistributedSampler.Formats.Writers;

namespace DistributedSampler.Node.Application.Fitting;

/// <summary>The leaderboard of all the rows, and if asked for, that of each value of a column.</summary>
internal sealed record FittedBoards(Leaderboard Board, SlicedBoards? By = null)
{
    /// <summary>The test of the plain model, where it was run.</summary>
    public ModelCheck? ModelTest { get; init; }

    public bool Converged => Board.Converged && (By?.Slices ?? []).All(slice => slice.Board.Converged);

    public LeaderboardBody ToBody(Vocabulary vocabulary, bool headToHead = false) =>
        LeaderboardBody.Of(Board, vocabulary, headToHead) with
        {
            By = By?.Slices.Select(slice => slice.ToBody(vocabulary, headToHead)),
        };

    /// <summary>As CSV, or else as text, which is fitted to the screen's width if there is one.</summary>
    public void WriteTable(TextWriter output, OutputFormat format, bool headToHead, int? screenWidth = null)
    {
        if (By is not null && format == OutputFormat.Csv)
            By.WriteCsv(Board, headToHead, output);
        else if (By is not null)
            By.WriteText(Board, headToHead, output, screenWidth);
        else if (format == OutputFormat.Csv && headToHead)
            Board.WriteHeadToHeadCsv(output);
        else if (format == OutputFormat.Csv)
            Board.WriteCsv(output);
        else if (headToHead)
            Board.WriteHeadToHeadText(output, screenWidth);
        else
            Board.WriteText(output, screenWidth);
    }
}
