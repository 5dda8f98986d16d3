using System.Globalization;

namespace DistributedSampler.Core.Slices;

/// <summary>Times as observations hold them: in days since the start of 1970, UTC.</summary>
internal static class Days
{
    public static double Of(DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).TotalDays;

    /// <summary>Such as 2024-03-01.</summary>
    public static string DateOf(double days) =>
        DateTime.UnixEpoch.AddDays(Math.Floor(days)).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
}
