using System.Globalization;

namespace DistributedSampler.Node.Cli;

/// <summary>How wide the text on each stream may be. Null for a file or a pipe, which gets everything in full.</summary>
internal static class Screen
{
    private const int Narrowest = 30;
    private const int Usual = 80;

    public static int? OutputWidth => Width(Console.IsOutputRedirected);

    public static int? ErrorWidth => Width(Console.IsErrorRedirected);

    private static int? Width(bool isRedirected)
    {
        var isStated = int.TryParse(
            Environment.GetEnvironmentVariable("COLUMNS"),
            CultureInfo.InvariantCulture,
            out var stated
        );
        if (isStated && stated > 0)
            return Math.Max(Narrowest, stated);
        if (isRedirected)
            return null;

        // Some terminals tell no size.
        return Console.WindowWidth > 0 ? Math.Max(Narrowest, Console.WindowWidth) : Usual;
    }
}
