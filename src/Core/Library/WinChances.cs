using DistributedSampler.Core.Leaderboards;

namespace DistributedSampler.Core;

/// <summary>How one item fares against another.</summary>
public sealed class WinChances
{
    private readonly HeadToHead _chances;

    internal WinChances(HeadToHead chances) => _chances = chances;

    /// <summary>The chance that it wins.</summary>
    public double Win => _chances.Probability;

    /// <summary>The lower end of the 95% interval of <see cref="Win"/>.</summary>
    public double Lower => _chances.Lower;

    /// <summary>The upper end of that interval.</summary>
    public double Upper => _chances.Upper;

    /// <summary>
    /// The chance of a tie. It is 0 except under <see cref="Ties.Davidson"/> and <see cref="Ties.RaoKupper"/>.
    /// </summary>
    public double Tie => _chances.Tie;

    /// <summary>The chance that it loses.</summary>
    public double Loss => _chances.Loss;
}
