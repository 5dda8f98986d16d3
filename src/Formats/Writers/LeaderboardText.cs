using DistributedSampler.Core.Leaderboards;
using static System.FormattableString;

namespace DistributedSampler.Formats.Writers;

/// <summary>Writes a leaderboard as a table for a terminal.</summary>
internal static class LeaderboardText
{
    public static void WriteText(this Leaderboard board, TextWriter output)
    {
        var isElo = board.Scale == Scale.Elo;
        string Value(double log) =>
            !double.IsFinite(log) ? "?"
            : isElo ? Invariant($"{Elo.Of(log):F0}")
            : Invariant($"{Math.Round(log, 3) + 0.0:F3}");

        var table = new TextTable(
            "rank>",
            "range>",
            "item",
            isElo ? "Elo>" : "log-strength>",
            "95% from>",
            "to>",
            "probability>",
            board.Anchor is null ? "beats average>" : "beats anchor>",
            "wins>",
            "comparisons>",
            ""
        );
        foreach (var line in board.Items)
        {
            table.Add(
                Invariant($"{line.Rank}"),
                line.BestRank == line.WorstRank
                    ? Invariant($"{line.BestRank}")
                    : Invariant($"{line.BestRank}-{line.WorstRank}"),
                line.Item,
                Value(line.LogStrength),
                Value(line.Lower),
                Value(line.Upper),
                line.Probability >= 0.00095
                    ? Invariant($"{line.Probability:F4}")
                    : Invariant($"{line.Probability:0.0e0}"),
                Percent(line.WinProbability),
                Invariant($"{line.Wins:#,0.##}"),
                Invariant($"{line.Comparisons:#,0.##}"),
                string.Join(", ", line.Marks)
                    + (line.Marks.Contains(Marks.Disconnected) ? Invariant($" (group {line.Group})") : "")
            );
        }

        table.Write(output);
    }

    public static void WriteHeadToHeadText(this Leaderboard board, TextWriter output)
    {
        var table = new TextTable("item", "opponent", "wins>", "95% from>", "to>");
        board.ForEachPair(
            (item, opponent, probability, lower, upper) =>
                table.Add(item, opponent, Percent(probability), Percent(lower), Percent(upper))
        );
        table.Write(output);
    }

    private static string Percent(double probability) => Invariant($"{100 * probability:F1}%");
}
