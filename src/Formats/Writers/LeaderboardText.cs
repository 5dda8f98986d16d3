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
    public static void WriteText(this Leaderboard board, TextWriter output)
    {
        var columns = Columns(board);
        var table = new TextTable([.. columns.Select(column => column.Heading)]);
        foreach (var line in board.Items)
            table.Add([.. columns.Select(column => column.Cell(line))]);
        table.Write(output);
        if (board.Terms.Count == 0)
            return;
        output.Write('\n');
        board.WriteTermsText(output);
    }

    /// <summary>The advantage, the features and the tie term, each with what it comes to in plain words.</summary>
    public static void WriteTermsText(this Leaderboard board, TextWriter output)
    {
        var table = new TextTable("term", "estimate>", "95% from>", "to>", "meaning");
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

        table.Write(output);
    }

    public static void WriteHeadToHeadText(this Leaderboard board, TextWriter output)
    {
        string[] headings = ["item", "opponent", "wins>", "95% from>", "to>"];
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

        table.Write(output);
    }

    private static List<Column> Columns(Leaderboard board)
    {
        var isElo = board.Scale == Scale.Elo;
        string Level(double log) => isElo ? Rounded(Elo.Of(log), 0) : Rounded(log, 3);
        string Gap(double log) => isElo ? Rounded(Elo.PerLog * log, 0) : Rounded(log, 3);

        List<Column> columns =
        [
            new("rank>", line => Invariant($"{line.Rank}")),
            new("range>", RankRange),
            new("item", line => line.Item),
            new(isElo ? "Elo>" : "log-strength>", line => Level(line.LogStrength)),
            new("95% from>", line => Level(line.Lower)),
            new("to>", line => Level(line.Upper)),
        ];
        if (board.Anchor is not null)
        {
            columns.Add(new("vs anchor>", line => Gap(line.AgainstAnchor!.Value)));
            columns.Add(new("95% from>", line => Gap(line.AgainstAnchor!.Lower)));
            columns.Add(new("to>", line => Gap(line.AgainstAnchor!.Upper)));
        }

        columns.Add(new("probability>", line => Probability(line.Probability)));
        columns.Add(
            new(board.Anchor is null ? "beats average>" : "beats anchor>", line => Percent(line.WinProbability))
        );
        columns.Add(new("wins>", line => Invariant($"{line.Wins:#,0.##}")));
        columns.Add(new("comparisons>", line => Invariant($"{line.Comparisons:#,0.##}")));
        var moves = board.Items.Count > 0 ? board.Items[0].Moves : [];
        foreach (var (index, move) in moves.Index())
            columns.Add(new($"moved by {SafeText.ForTerminal(move.Term)}>", line => Moved(line.Moves[index], Gap)));
        columns.Add(new("", MarksOf));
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

    private sealed record Column(string Heading, Func<Standing, string> Cell);
}
