namespace DistributedSampler.Core.Models.Pairs;

/// <summary>
/// Rao and Kupper's model: a win has the chance L(gap − t), a loss L(−gap − t), and a tie the rest. That rest is
/// (exp(2t) − 1) times the product of the other two, which is how its derivatives are found.
/// </summary>
internal sealed class RaoKupper : IPairModel
{
    private readonly double _threshold;
    private readonly double _factorSlope;
    private readonly double _factorCurvature;

    /// <param name="threshold">The tie term t, which is log θ and must be above zero.</param>
    public RaoKupper(double threshold)
    {
        _threshold = threshold > 0 ? threshold : double.NaN;
        _factorSlope = 1 + (1 / Math.Tanh(_threshold));
        _factorCurvature = 1 / Math.Pow(Math.Sinh(_threshold), 2);
    }

    public bool HasTieTerm => true;

    public double TieTermFor(double tieChance) => 2 * Math.Atanh(tieChance);

    public IPairModel At(double tieTerm) => new RaoKupper(tieTerm);

    public Chances ChancesAt(double gap)
    {
        var win = Logistic.Of(gap - _threshold);
        var loss = Logistic.Of(-gap - _threshold);
        return new Chances(win, Math.Max(0, 1 - win - loss), loss);
    }

    public Derivatives OfWin(double gap)
    {
        var (win, noWin) = Logistic.BothOf(gap - _threshold);
        var curvature = win * noWin;
        return new Derivatives(
            GapSlope: noWin,
            GapCurvature: curvature,
            TieSlope: -noWin,
            TieCurvature: curvature,
            CrossCurvature: -curvature
        );
    }

    public Derivatives OfTie(double gap)
    {
        var win = OfWin(gap);
        var loss = OfWin(-gap);
        return new Derivatives(
            GapSlope: win.GapSlope - loss.GapSlope,
            GapCurvature: win.GapCurvature + loss.GapCurvature,
            TieSlope: win.TieSlope + loss.TieSlope + _factorSlope,
            TieCurvature: win.TieCurvature + loss.TieCurvature + _factorCurvature,
            CrossCurvature: win.CrossCurvature - loss.CrossCurvature
        );
    }
}
