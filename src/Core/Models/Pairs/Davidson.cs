namespace DistributedSampler.Core.Models.Pairs;

/// <summary>Davidson's model: win, tie and loss stand as exp(gap/2), ν and exp(−gap/2).</summary>
/// <param name="logNu">The tie term, log ν.</param>
internal sealed class Davidson(double logNu) : IPairModel
{
    private readonly double _nu = Math.Exp(logNu);

    public bool HasTieTerm => true;

    public double TieTermFor(double tieChance) => Math.Log(2 * tieChance / (1 - tieChance));

    public IPairModel At(double tieTerm) => new Davidson(tieTerm);

    public Chances ChancesAt(double gap)
    {
        // All three are divided by the favourite's share, so that none overflows.
        var root = Math.Exp(-Math.Abs(gap) / 2);
        var favourite = 1 / (1 + (_nu * root) + (root * root));
        var tie = _nu * root * favourite;
        var outsider = root * root * favourite;
        return gap >= 0 ? new Chances(favourite, tie, outsider) : new Chances(outsider, tie, favourite);
    }

    public Derivatives OfWin(double gap)
    {
        var chances = ChancesAt(gap);
        return WithCurvatures(chances, gapSlope: chances.Loss + (chances.Tie / 2), tieSlope: -chances.Tie);
    }

    public Derivatives OfTie(double gap)
    {
        var chances = ChancesAt(gap);
        var decided = chances.Win + chances.Loss;
        return WithCurvatures(chances, gapSlope: (chances.Loss - chances.Win) / 2, tieSlope: decided);
    }

    /// <summary>The model is an exponential family, so its curvatures are covariances, whatever the outcome.</summary>
    private static Derivatives WithCurvatures(Chances chances, double gapSlope, double tieSlope)
    {
        var (win, tie, loss) = chances;
        var tieVariance = tie * (win + loss);
        return new Derivatives(
            gapSlope,
            GapCurvature: (win * loss) + (tieVariance / 4),
            tieSlope,
            TieCurvature: tieVariance,
            CrossCurvature: tie * (loss - win) / 2
        );
    }
}
