using System.Globalization;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Models;

namespace DistributedSampler.Core.Tests.Leaderboards;

internal static class Boards
{
    /// <summary>Fits results such as "a>b*7 a=c": a beat b seven times, and tied with c.</summary>
    public static Leaderboard Of(string results, LeaderboardOptions? options = null)
    {
        var names = new ItemNames();
        var counts = new CountsBuilder(Ties.Drop);
        foreach (var result in results.Split(' '))
        {
            var parts = result.Split('>', '=', '*');
            var count = parts.Length > 2 ? double.Parse(parts[2], CultureInfo.InvariantCulture) : 1;
            if (result.Contains('='))
                counts.AddTie(names.GetOrAdd(parts[0]), names.GetOrAdd(parts[1]), count);
            else
                counts.AddPair(names.GetOrAdd(parts[0]), names.GetOrAdd(parts[1]), count);
        }

        return Leaderboard.Of(names.All, counts.Build(names.Count), options);
    }

    public static Standing Line(this Leaderboard board, string item) => board.Items.Single(line => line.Item == item);
}
