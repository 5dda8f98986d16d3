namespace DistributedSampler.Formats.Writers;

internal static class JsonNumbers
{
    /// <summary>JSON has no infinity, so such a value is null, and an empty cell in a CSV.</summary>
    public static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;
}
