namespace DistributedSampler.Core.Leaderboards;

/// <summary>The scale on which 400 points stand for odds of 10 to 1.</summary>
internal static class Elo
{
    public const double Centre = 1000;

    public static readonly double PerLog = 400 / Math.Log(10);

    public static double Of(double logStrength) => Centre + (PerLog * logStrength);

    public static double ToLogStrength(double rating) => (rating - Centre) / PerLog;
}
