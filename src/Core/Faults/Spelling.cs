using F23.StringSimilarity;

namespace DistributedSampler.Core.Faults;

/// <summary>Finds the name that a mistyped one was meant to be. A match is only ever offered, and never taken.</summary>
internal static class Spelling
{
    private const int MostEdits = 3;

    /// <summary>Shorter than this, a part of a name says too little.</summary>
    private const int ShortestPart = 3;

    /// <summary>Comparing two names takes time in the product of their lengths.</summary>
    private const int LongestCompared = 100;

    /// <summary>"Did you mean 'x'? ", ready to go before the next sentence, or nothing if no name is near.</summary>
    public static string Suggest(string typed, IEnumerable<string> known) =>
        Nearest(typed, known) is { } name ? $"Did you mean {SafeText.Quote(name)}? " : "";

    /// <summary>
    /// The name that takes the fewest slips of a key to reach, whatever the case and punctuation. Failing that, the
    /// shortest that holds what was typed.
    /// </summary>
    public static string? Nearest(string typed, IEnumerable<string> known)
    {
        var wanted = Letters(typed);
        if (wanted.Length == 0)
            return null;

        var allowed = Math.Clamp(wanted.Length / 3, 1, MostEdits);
        var metric = new OptimalStringAlignment();
        double Distance(string letters)
        {
            var extra = Math.Abs(letters.Length - wanted.Length);
            var edits = extra <= allowed ? metric.Distance(wanted, letters) : extra;
            if (edits <= allowed && edits < wanted.Length)
                return edits;
            var holdsIt = wanted.Length >= ShortestPart && letters.Contains(wanted, StringComparison.Ordinal);
            return holdsIt ? allowed + extra : double.PositiveInfinity;
        }

        var rated = known.Select(name => (Name: name, Distance: Distance(Letters(name))));
        var near = rated.Where(match => double.IsFinite(match.Distance));
        return near.OrderBy(match => match.Distance).Select(match => match.Name).FirstOrDefault();
    }

    private static string Letters(string name) =>
        string.Concat(name.Where(char.IsLetterOrDigit).Take(LongestCompared)).ToLowerInvariant();
}
