namespace DistributedSampler.Core.Methods.Forest;

/// <summary>The numbers in which the versions differ.</summary>
/// <param name="Patience">M, for so many items.</param>
/// <param name="MostStopRate">The most stop cards for each comparison.</param>
/// <param name="Growth">An epoch is this many times as long as all before it.</param>
/// <param name="LastStretch">It takes all that is left, if that is less than this many times its length.</param>
internal sealed record ForestRules(Func<int, int> Patience, int MostStopRate, double Growth, double LastStretch)
{
    private static readonly ForestRules First = new(n => (int)Math.Clamp(Math.Sqrt(n), 3, 32), 2, 16, 5);
    private static readonly ForestRules Second = new(_ => ForestTuner.Patience, 32, 5, 2);

    public static ForestRules Of(ForestVersion version) =>
        version switch
        {
            ForestVersion.First => First,
            ForestVersion.Second => Second,
            _ => throw new ArgumentOutOfRangeException(nameof(version), version, "It is of a later release."),
        };
}
