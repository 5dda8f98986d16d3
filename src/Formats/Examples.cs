using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats;

/// <summary>Puts one comparison into words, so that a user can hold it against the row that it came from.</summary>
internal static class Examples
{
    private const int MostNames = 5;

    public static string Of(in Game game, ItemNames names)
    {
        var first = Name(names[game.First]);
        var second = Name(names[game.Second]);
        var result = game.Share switch
        {
            1 => $"{first} beat {second}",
            0 => $"{second} beat {first}",
            Game.Tie => $"{first} tied with {second}",
            _ => $"{first} took {SafeText.Counted(game.Share, "win")} against {second}",
        };
        return result + Times(game.Count);
    }

    public static string OfChoice(ReadOnlySpan<int> winnerFirst, double count, ItemNames names)
    {
        var losers = winnerFirst[1..].ToArray().Take(MostNames).Select(item => Name(names[item]));
        var winner = Name(names[winnerFirst[0]]);
        return $"{winner} beat {string.Join(", ", losers)}{More(winnerFirst.Length - 1)}{Times(count)}";
    }

    public static string OfRanking(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count, ItemNames names)
    {
        var text = Name(names[bestFirst[0]]);
        for (var i = 1; i < Math.Min(bestFirst.Length, MostNames); i++)
        {
            var link = i == 1 ? " beat " : ", then ";
            text += (places[i] == places[i - 1] ? " level with " : link) + Name(names[bestFirst[i]]);
        }

        return text + More(bestFirst.Length) + Times(count);
    }

    /// <summary>Safe for a terminal and cut short, but without quotes.</summary>
    private static string Name(string name) => SafeText.Quote(name)[1..^1];

    private static string More(int names) =>
        names > MostNames ? $" and {SafeText.Counted(names - MostNames, "other")}" : "";

    private static string Times(double count) => count == 1 ? "" : $" ({SafeText.Counted(count, "time")})";
}
