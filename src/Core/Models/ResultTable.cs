using DistributedSampler.Core.Data;
using DistributedSampler.Core.Models.Pairs;

namespace DistributedSampler.Core.Models;

/// <summary>A number for each result that adds to the gap in its first item's favour, times a coefficient.</summary>
/// <param name="Name">The name of its term.</param>
/// <param name="Values">Scaled to a root mean square of 1, so that one tolerance suits all terms.</param>
/// <param name="Unit">What a value of 1 is in the user's units.</param>
internal sealed record Covariate(string Name, double[] Values, double Unit);

/// <summary>What a likelihood sums over: results, each a win, a choice or a tie. Results may repeat.</summary>
internal sealed record ResultTable
{
    public required int ItemCount { get; init; }

    /// <summary>The items of each result, its winner first.</summary>
    public required Block Rows { get; init; }

    /// <summary>What each result counts for. In a resample, some count for nothing.</summary>
    public required ReadOnlyMemory<double> Counts { get; init; }

    /// <summary>Which results are ties; null when none is.</summary>
    public required bool[]? IsTie { get; init; }

    /// <summary>The share of the comparisons that are ties.</summary>
    public required double TieShare { get; init; }

    public required IPairModel Model { get; init; }

    public required Covariate[] Covariates { get; init; }

    public required DistinctPairs Links { get; init; }

    public int TermCount => Covariates.Length + (Model.HasTieTerm ? 1 : 0);

    public ILikelihood ToLikelihood()
    {
        if (TermCount == 0 && IsTie is null)
            return new ChoiceLikelihood(Rows, Counts);
        return SplitLikelihood.Suits(this) ? new SplitLikelihood(this) : new PairLikelihood(this, Range.All);
    }

    /// <summary>Who beat whom, with a tie as half a win for each side.</summary>
    public WinCounts ToWins()
    {
        var wins = new CountsBuilder(Ties.Half);
        var counts = Counts.Span;
        for (var row = 0; row < counts.Length; row++)
        {
            if (counts[row] == 0)
                continue;
            if (IsTie?[row] == true)
                wins.AddTie(Rows[row][0], Rows[row][1], counts[row]);
            else
                wins.AddChoice(Rows[row], counts[row]);
        }

        return wins.Build(ItemCount);
    }
}
