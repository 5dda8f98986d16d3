using DistributedSampler.Core.Data;
using DistributedSampler.Core.Numerics;
using MathNet.Numerics;

namespace DistributedSampler.Core.Diagnostics;

/// <summary>Whether the item listed first, or playing at home, wins more often than its strength explains.</summary>
/// <param name="FirstWins">The share of comparisons that the first side won.</param>
/// <param name="LogOdds">Its advantage, by one Newton step from none, which understates a large one.</param>
/// <param name="PValue">Of the two-sided score test.</param>
internal sealed record PositionBias(double FirstWins, double LogOdds, double PValue)
{
    /// <summary>The advantage is beyond doubt, and shifts an even pair by a percentage point or more.</summary>
    public bool IsClear => PValue < 1e-4 && Math.Abs(LogOdds) >= 0.04;

    /// <summary>Null if position cannot be told apart from strength, as when one item is always first.</summary>
    /// <param name="byFirst">Pairs that the first side won.</param>
    /// <param name="bySecond">Pairs that the second side won.</param>
    public static PositionBias? Of(WinCounts byFirst, WinCounts bySecond)
    {
        var matchups = new Matchups(byFirst.Merge(bySecond));
        var score = 0.0;
        var information = 0.0;
        var sharedWithItems = new double[matchups.Groups.Length];
        foreach (var (counts, sign) in new[] { (byFirst, 1), (bySecond, -1) })
        {
            var rows = Pair.All(counts.Rows.Members);
            for (var row = 0; row < rows.Length; row++)
            {
                var (winner, loser) = rows[row];
                var chance = matchups.Groups[winner] == matchups.Groups[loser] ? matchups.Chance(winner, loser) : 1;
                var variance = counts.Counts[row] * chance * (1 - chance);
                score += sign * counts.Counts[row] * (1 - chance);
                information += variance;
                sharedWithItems[winner] += sign * variance;
                sharedWithItems[loser] -= sign * variance;
            }
        }

        // What the strengths could have explained as well is no evidence of an advantage.
        if (information > 0)
        {
            var solution = new LaplacianSolver(matchups.Information).Solve(sharedWithItems, tolerance: 1e-6);
            information -= Vectors.Dot(sharedWithItems, solution.Potentials);
        }

        if (information < 2)
            return null;

        var firstWins = byFirst.Total / (byFirst.Total + bySecond.Total);
        var pValue = SpecialFunctions.Erfc(Math.Abs(score) / Math.Sqrt(2 * information));
        return new PositionBias(firstWins, score / information, pValue);
    }
}
