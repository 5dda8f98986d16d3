using System.Text;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Models;

namespace DistributedSampler.Formats.Tests;

internal static class Fitting
{
    public static Leaderboard Of(string text, LeaderboardOptions? options = null, Ties ties = Ties.Drop)
    {
        var (names, counts) = (new ItemNames(), new CountsBuilder(ties));
        ComparisonReader.Read(
            new MemoryStream(Encoding.UTF8.GetBytes(text)),
            "in",
            new ReadOptions { AllowFractions = true },
            names,
            counts,
            default
        );
        return Leaderboard.Of(names.All, counts.Build(names.Count), options);
    }

    public static Standing Line(this Leaderboard board, string item) => board.Items.Single(line => line.Item == item);
}
