using System.Globalization;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Leaderboards.Terms;
using static System.FormattableString;

namespace DistributedSampler.Formats.Writers;

/// <summary>Writes a leaderboard as a table for a terminal.</summary>
internal static class LeaderboardText
{
    /// <summary>The order in which columns give way on a narrow screen.</summary>
    private enum Spared
    {
        Never,
        Beats,
        Wins,
        Comparisons,
        IntervalBesideAnchor,
        Probability,
        Moves,
        Range,
        Interval,
    }

    public static void WriteText(this Leaderboard board, TextWriter output, int? screenWidth = null)
    {
        var columns = Columns(board);
        var table = new TextTable([.. columns.Select(column => column.Layout)]);
        foreach (var line in board.Items)
            table.Add([.. columns.Select(column => column.Cell(line))]);
        table.Write(output, screenWidth);
        if (board.Terms.Count == 0)
            return;
        output.Write('\n');
        board.WriteTermsText(output, screenWidth);
    }

    /// <summary>The advantage, the features and the tie term, each with what it comes to in plain words.</summary>
    public static void WriteTermsText(this Leaderboard board, TextWriter output, int? screenWidth = null)
    {
        var table = new TextTable("term", "estimate>", "95% from>", "to>", new("meaning") { Wraps = true });
        foreach (var term in board.Terms)
        {
            var estimate = term.Estimate;
            table.Add(
                term.Name,
                Digits(estimate.Value),
                Digits(estimate.Lower),
                Digits(estimate.Upper),
                Meaning(board, term)
            );
        }

        table.Write(output, screenWidth);
    }

    public static void WriteHeadToHeadText(this Leaderboard board, TextWriter output, int? screenWidth = null)
    {
        TextColumn[] headings = ["item", "opponent", "wins>", new("95% from>", 1), new("to>", 1)];
        var table = new TextTable(board.HasTieTerm ? [.. headings, "ties>", "loses>"] : headings);
        foreach (var pair in HeadToHeadBody.AllOf(board))
        {
            string[] cells =
            [
                pair.Item,
                pair.Opponent,
                Percent(pair.Probability),
                Percent(pair.Lower),
                Percent(pair.Upper),
            ];
            table.Add(board.HasTieTerm ? [.. cells, Percent(pair.Tie), Percent(pair.Loss)] : cells);
        }

        table.Write(output, screenWidth);
    }

    private static List<Column> Columns(Leaderboard board)
    {
        var isElo = board.Scale == Scale.Elo;
        string Level(double log) => isElo ? Rounded(Elo.Of(log), 0) : Rounded(log, 3);
        string Gap(double log) => isElo ? Rounded(Elo.PerLog * log, 0) : Rounded(log, 3);

        List<Column> columns =
        [
            new("rank>", line => Invariant($"{line.Rank}")),
            new("range>", RankRange, Spared.Range),
            new("item", line => line.Item),
            new(isElo ? "Elo>" : "log-strength>", line => Level(line.LogStrength)),
        ];
        var centredInterval = board.Anchor is null ? Spared.Interval : Spared.IntervalBesideAnchor;
        columns.Add(new("95% from>", line => Level(line.Lower), centredInterval));
        columns.Add(new("to>", line => Level(line.Upper), centredInterval));
        if (board.Anchor is not null)
        {
            columns.Add(new("vs anchor>", line => Gap(line.AgainstAnchor!.Value), Spared.Interval));
            columns.Add(new("95% from>", line => Gap(line.AgainstAnchor!.Lower), Spared.Interval));
            columns.Add(new("to>", line => Gap(line.AgainstAnchor!.Upper), Spared.Interval));
        }

        var beats = board.Anchor is null ? "beats average>" : "beats anchor>";
        columns.Add(new("probability>", line => Probability(line.Probability), Spared.Probability));
        columns.Add(new(beats, line => Percent(line.WinProbability), Spared.Beats));
        columns.Add(new("wins>", line => Invariant($"{line.Wins:#,0.##}"), Spared.Wins));
        columns.Add(new("comparisons>", line => Invariant($"{line.Comparisons:#,0.##}"), Spared.Comparisons));
        var moves = board.Items.Count > 0 ? board.Items[0].Moves : [];
        foreach (var (index, move) in moves.Index())
        {
            var heading = $"moved by {SafeText.ForTerminal(move.Term)}>";
            columns.Add(new(heading, line => Moved(line.Moves[index], Gap), Spared.Moves));
        }

        columns.Add(new("", MarksOf, Wraps: true));
        return columns;
    }

    /// <summary>Such as "(up 3) +0.412", so that the numbers line up.</summary>
    private static string Moved(Move move, Func<double, string> format)
    {
        var size = format(move.LogStrength);
        var signed = size.StartsWith('-') ? size : "+" + size;
        if (move.Ranks == 0)
            return signed;
        return Invariant($"({(move.Ranks > 0 ? "up" : "down")} {Math.Abs(move.Ranks)}) {signed}");
    }

    private static string Meaning(Leaderboard board, Term term)
    {
        if (term.Name == Term.Tie)
            return $"equal items tie {Percent(board.TieChanceOfEquals)} of the time";
        var value = term.Estimate.Value;
        var effect =
            board.Scale == Scale.Elo ? $"{Digits(Elo.PerLog * value)} Elo" : $"{Digits(value)} in log-strength";
        return term.Name == Term.Advantage
            ? $"being first or at home is worth {effect}"
            : $"a lead of one unit is worth {effect}";
    }

    /// <summary>A feature's unit may be of any size, so this gives significant digits.</summary>
    private static string Digits(double value) => double.IsFinite(value) ? Invariant($"{value:G4}") : "?";

    /// <summary>Adding zero turns a negative zero into a plain one.</summary>
    private static string Rounded(double value, int digits) =>
        double.IsFinite(value)
            ? (Math.Round(value, digits) + 0.0).ToString($"F{digits}", CultureInfo.InvariantCulture)
            : "?";

    private static string RankRange(Standing line) =>
        line.BestRank == line.WorstRank
            ? Invariant($"{line.BestRank}")
            : Invariant($"{line.BestRank}-{line.WorstRank}");

    private static string MarksOf(Standing line)
    {
        var marks = string.Join(", ", line.Marks);
        return line.Marks.Contains(Marks.Disconnected) ? Invariant($"{marks} (group {line.Group})") : marks;
    }

    private static string Probability(double value) =>
        value >= 0.00095 ? Invariant($"{value:F4}") : Invariant($"{value:0.0e0}");

    private static string Percent(double? probability) => Invariant($"{100 * probability:F1}%");

    private sealed record Column(
        string Heading,
        Func<Standing, string> Cell,
        Spared Turn = Spared.Never,
        bool Wraps = false
    )
    {
        public TextColumn Layout => new(Heading, (int)Turn) { Wraps = Wraps };
    }
}
