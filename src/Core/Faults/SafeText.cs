using System.Buffers;
using System.Globalization;
using System.Text;

namespace DistributedSampler.Core.Faults;

/// <summary>Keeps users' text from acting as anything but text where it is shown.</summary>
internal static class SafeText
{
    private const int QuotedLength = 60;
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    /// <summary>Escapes control characters, line breaks and direction overrides, as in <c>\u001b</c>.</summary>
    public static string ForTerminal(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
            return text;
        var safe = new StringBuilder(text.Length);
        foreach (var c in text)
        {
            if (char.IsControl(c) || BreaksOrTurnsLine(c))
                safe.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:x4}");
            else
                safe.Append(c);
        }

        return safe.ToString();
    }

    /// <summary>
    /// One CSV cell, quoted where needed. Text that a spreadsheet would run as a formula gets a leading apostrophe.
    /// </summary>
    public static string ForCsv(string text)
    {
        var startsWithControl = text is ['\t' or '\r', ..];
        var startsAsFormula = text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..];
        if (startsWithControl || startsAsFormula)
            text = "'" + text;
        if (!text.AsSpan().ContainsAny(NeedQuotes))
            return text;
        return '"' + text.Replace("\"", "\"\"", StringComparison.Ordinal) + '"';
    }

    /// <summary>One word of a POSIX shell's command, quoted where needed.</summary>
    public static string ForShell(string word)
    {
        var isPlain = word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "_-./:,=+".Contains(c));
        return isPlain ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }

    /// <summary>A value as it appears in a message: in quotes, safe for a terminal and cut short.</summary>
    public static string Quote(ReadOnlySpan<char> value) =>
        value.Length <= QuotedLength
            ? $"'{ForTerminal(value.ToString())}'"
            : $"'{ForTerminal(value[..QuotedLength].ToString())}...'";

    /// <summary>The first few values, quoted, and how many more there are.</summary>
    public static string QuoteSome(IReadOnlyCollection<string> values, int most = 8)
    {
        var first = string.Join(", ", values.Take(most).Select(value => Quote(value)));
        return values.Count > most ? $"{first} and {values.Count - most:N0} more" : first;
    }

    /// <summary>A count with its noun: "1 row", "2,000 rows".</summary>
    public static string Counted(double count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:#,0.##} {noun}{(count == 1 ? "" : "s")}");

    private static bool BreaksOrTurnsLine(char c) =>
        c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
