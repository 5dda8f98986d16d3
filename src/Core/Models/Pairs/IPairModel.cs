namespace DistributedSampler.Core.Models.Pairs;

/// <summary>
/// The chances of a win, a tie and a loss, from the gap between two items: the difference of their log-strengths, plus
/// any advantage and features. Turning the gap's sign must swap the win and the loss. A new one is registered in
/// <see cref="PairModels"/>.
/// </summary>
internal interface IPairModel
{
    /// <summary>Whether it has a term for how likely ties are.</summary>
    bool HasTieTerm { get; }

    /// <summary>The tie term under which two equal items tie with this chance.</summary>
    double TieTermFor(double tieChance);

    /// <summary>The same model at another value of its tie term. Outside its range, the derivatives are NaN.</summary>
    IPairModel At(double tieTerm);

    Chances ChancesAt(double gap);

    Derivatives OfWin(double gap);

    Derivatives OfTie(double gap);
}

internal readonly record struct Chances(double Win, double Tie, double Loss);

/// <summary>The derivatives of the logarithm of an outcome's chance. A curvature is minus a second one.</summary>
internal readonly record struct Derivatives(
    double GapSlope,
    double GapCurvature,
    double TieSlope = 0,
    double TieCurvature = 0,
    double CrossCurvature = 0
);
