using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Methods.Asking;

/// <summary>
/// Moves the estimate by one epoch's wins, with the minorize-maximize iteration for Bradley-Terry. The old estimate
/// enters as drawn games of each item against its old self.
/// </summary>
/// <remarks>
/// The general fitter would not do: a transcript must give the same questions on any machine and in any later release.
/// So this has a fixed number of rounds, and no arithmetic but + − × ÷, which round alike everywhere.
/// </remarks>
internal static class StrengthUpdate
{
    private const int Rounds = 40;

    public static (double[] Strengths, double[] Evidence) After(EndedEpoch ended)
    {
        var old = ended.Epoch;
        var pairs = Pair.All(ended.Wins.Rows.Members);
        var counts = ended.Wins.Counts;
        var wins = Array.ConvertAll(old.Evidence, games => games / 2);
        for (var row = 0; row < pairs.Length; row++)
            wins[pairs[row].Winner] += counts[row];

        double[] strengths = [.. old.Strengths];
        var expectedPerStrength = new double[strengths.Length];
        for (var round = 0; round < Rounds; round++)
        {
            for (var item = 0; item < strengths.Length; item++)
                expectedPerStrength[item] = old.Evidence[item] / (strengths[item] + old.Strengths[item]);
            for (var row = 0; row < pairs.Length; row++)
            {
                var (winner, loser) = pairs[row];
                var share = counts[row] / (strengths[winner] + strengths[loser]);
                expectedPerStrength[winner] += share;
                expectedPerStrength[loser] += share;
            }

            for (var item = 0; item < strengths.Length; item++)
                strengths[item] = wins[item] / expectedPerStrength[item];
        }

        double[] evidence = [.. old.Evidence];
        for (var row = 0; row < pairs.Length; row++)
        {
            // A one-sided game tells less than an even one.
            var (winner, loser) = pairs[row];
            var chance = strengths[winner] / (strengths[winner] + strengths[loser]);
            var evenGames = counts[row] * 4 * chance * (1 - chance);
            evidence[winner] += evenGames;
            evidence[loser] += evenGames;
        }

        return (strengths, evidence);
    }
}
