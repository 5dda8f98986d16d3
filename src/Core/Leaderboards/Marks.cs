namespace DistributedSampler.Core.Leaderboards;

/// <summary>The reasons for which the data alone do not fix an item's strength.</summary>
internal static class Marks
{
    public const string Unbeaten = "unbeaten";
    public const string Winless = "winless";
    public const string Uncompared = "uncompared";
    public const string Disconnected = "disconnected";

    /// <summary>It has wins and losses, but its chains of wins lead only to the core or only from it.</summary>
    public const string OneWay = "one-way";

    public static string[] Of(double wins, double losses, bool isConnected, bool isInCore) =>
        (wins > 0, losses > 0, isConnected) switch
        {
            (false, false, _) => [Uncompared],
            (true, false, true) => [Unbeaten],
            (true, false, false) => [Unbeaten, Disconnected],
            (false, true, true) => [Winless],
            (false, true, false) => [Winless, Disconnected],
            (true, true, false) => [Disconnected],
            _ => isInCore ? [] : [OneWay],
        };
}
