using System.Globalization;
using System.Text.Json;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;

namespace DistributedSampler.Formats.Writers;

/// <summary>Writes a leaderboard for programs. JSON and CSV have the same columns; a value that is not finite is null or empty.</summary>
internal static class LeaderboardData
{
    private const int FlushSize = 1 << 16;

    private static readonly Column[] LogColumns =
    [
        new("rank", s => s.Rank),
        new("log_strength", s => s.LogStrength),
        new("se", s => s.StandardError),
        new("lower", s => s.Lower),
        new("upper", s => s.Upper),
        new("probability", s => s.Probability),
        new("comparisons", s => s.Comparisons),
        new("wins", s => s.Wins),
        new("win_probability", s => s.WinProbability),
        new("best_rank", s => s.BestRank),
        new("worst_rank", s => s.WorstRank),
        new("group", s => s.Group),
    ];

    private static readonly Column[] EloColumns =
    [
        .. LogColumns,
        new("elo", s => Elo.Of(s.LogStrength)),
        new("elo_se", s => Elo.PerLog * s.StandardError),
        new("elo_lower", s => Elo.Of(s.Lower)),
        new("elo_upper", s => Elo.Of(s.Upper)),
    ];

    /// <summary>Writes one JSON object, with every pair's chances if <paramref name="headToHead"/> is set.</summary>
    public static void WriteJson(this Leaderboard board, Utf8JsonWriter json, Vocabulary vocabulary, bool headToHead = false)
    {
        json.WriteStartObject();
        json.WriteBoolean("converged", board.Converged);
        json.WriteNumber("prior", board.Prior);
        json.WriteString("anchor", board.Anchor);
        json.WriteBoolean("exact_errors", board.HasExactErrors);
        json.WriteStartArray("items");
        foreach (var standing in board.Items)
        {
            json.WriteStartObject();
            json.WriteString("item", standing.Item);
            foreach (var column in Columns(board))
                WriteNumber(json, column.Name, column.Value(standing));
            WriteStrings(json, "marks", standing.Marks);
            EndRow(json);
        }

        json.WriteEndArray();
        if (headToHead)
            WriteHeadToHead(board, json);
        WriteStrings(json, "left_out", board.LeftOut);
        WriteStrings(json, "notes", board.Notes().ConvertAll(note => note.In(vocabulary)));
        json.WriteEndObject();
        json.Flush();
    }

    public static void WriteCsv(this Leaderboard board, TextWriter csv)
    {
        csv.Write($"item,{string.Join(',', Array.ConvertAll(Columns(board), column => column.Name))},marks\n");
        foreach (var standing in board.Items)
        {
            csv.Write(SafeText.ForCsv(standing.Item));
            foreach (var column in Columns(board))
                WriteCell(csv, column.Value(standing));
            csv.Write($",{string.Join(' ', standing.Marks)}\n");
        }
    }

    public static void WriteHeadToHeadCsv(this Leaderboard board, TextWriter csv)
    {
        csv.Write("item,opponent,probability,lower,upper\n");
        board.ForEachPair(
            (item, opponent, probability, lower, upper) =>
            {
                csv.Write($"{SafeText.ForCsv(item)},{SafeText.ForCsv(opponent)}");
                WriteCell(csv, probability);
                WriteCell(csv, lower);
                WriteCell(csv, upper);
                csv.Write('\n');
            }
        );
    }

    /// <summary>Visits each pair once, the stronger item first, with its chance of winning and the ends of that chance's interval.</summary>
    public static void ForEachPair(this Leaderboard board, Action<string, string, double, double, double> visit)
    {
        for (var place = 0; place < board.Items.Count; place++)
        {
            for (var opponent = place + 1; opponent < board.Items.Count; opponent++)
            {
                var (probability, lower, upper) = board.HeadToHead(place, opponent);
                visit(board.Items[place].Item, board.Items[opponent].Item, probability, lower, upper);
            }
        }
    }

    private static Column[] Columns(Leaderboard board) => board.Scale == Scale.Elo ? EloColumns : LogColumns;

    private static void WriteHeadToHead(Leaderboard board, Utf8JsonWriter json)
    {
        json.WriteStartArray("head_to_head");
        board.ForEachPair(
            (item, opponent, probability, lower, upper) =>
            {
                json.WriteStartObject();
                json.WriteString("item", item);
                json.WriteString("opponent", opponent);
                WriteNumber(json, "probability", probability);
                WriteNumber(json, "lower", lower);
                WriteNumber(json, "upper", upper);
                EndRow(json);
            }
        );
        json.WriteEndArray();
    }

    private static void EndRow(Utf8JsonWriter json)
    {
        json.WriteEndObject();
        if (json.BytesPending > FlushSize)
            json.Flush();
    }

    private static void WriteNumber(Utf8JsonWriter json, string name, double value)
    {
        if (double.IsFinite(value))
            json.WriteNumber(name, value);
        else
            json.WriteNull(name);
    }

    private static void WriteStrings(Utf8JsonWriter json, string name, IReadOnlyList<string> values)
    {
        json.WriteStartArray(name);
        foreach (var value in values)
            json.WriteStringValue(value);
        json.WriteEndArray();
    }

    private static void WriteCell(TextWriter csv, double value)
    {
        Span<char> text = stackalloc char[32];
        csv.Write(',');
        if (double.IsFinite(value) && value.TryFormat(text, out var length, provider: CultureInfo.InvariantCulture))
            csv.Write(text[..length]);
    }

    private sealed record Column(string Name, Func<Standing, double> Value);
}
