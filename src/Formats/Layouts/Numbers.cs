using System.Globalization;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Layouts;

/// <summary>Reads numbers as people write them, and refuses those that could mean two things.</summary>
/// <param name="decimalMark">The mark that the user named, if any.</param>
/// <param name="suggestsDecimalComma">Whether the file looks as if it came from a place where 1.234 is a whole number.</param>
internal sealed class Numbers(char? decimalMark, bool suggestsDecimalComma)
{
    private static readonly string[] MissingWords =
    [
        "na",
        "n/a",
        "#n/a",
        "<na>",
        "nan",
        "null",
        "none",
        "\\n",
        "-",
        "--",
        "\u2013",
        "\u2014",
        ".",
        "?",
        "*",
        "tbd",
    ];

    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell.IsEmpty || (!char.IsAsciiDigit(cell[0]) && IsAny(cell, MissingWords));

    /// <summary>Reads yes or no in its usual spellings. An empty cell is no.</summary>
    public static bool? Flag(ReadOnlySpan<char> cell) =>
        IsAny(cell, ["1", "true", "yes", "t", "y", "x", "1,0", "1,00"]) ? true
        : IsAny(cell, ["0", "false", "no", "f", "n", "0,0", "0,00"]) || IsMissing(cell) ? false
        : double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && number is 0 or 1
            ? number == 1
        : null;

    public bool TryParse(ReadOnlySpan<char> cell, out double value)
    {
        var whole = 0L;
        var digits = 0;
        while (digits < cell.Length && digits < 18 && char.IsAsciiDigit(cell[digits]))
            whole = (10 * whole) + (cell[digits++] - '0');
        value = whole;
        return digits == cell.Length ? digits > 0 : cell.Length <= 64 && TryParseWritten(cell, out value);
    }

    private static bool IsAny(ReadOnlySpan<char> cell, ReadOnlySpan<string> words)
    {
        foreach (var word in words)
        {
            if (cell.Equals(word, StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return false;
    }

    private bool TryParseWritten(ReadOnlySpan<char> cell, out double value)
    {
        var mark = decimalMark ?? FindDecimalMark(cell);
        Span<char> plain = stackalloc char[cell.Length];
        var length = 0;
        for (var i = 0; i < cell.Length; i++)
        {
            var c = cell[i];
            if (c == mark)
                plain[length++] = '.';
            else if (c is not (',' or '.' or ' ' or '\u00A0' or '\u202F' or '\'' or '\u2019'))
                plain[length++] = c == '\u2212' ? '-' : c;
            else if (!SeparatesThousands(cell, i))
                plain[length++] = '?';
        }

        return double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
    }

    private char FindDecimalMark(ReadOnlySpan<char> cell)
    {
        var last = cell.LastIndexOfAny(',', '.');
        if (last < 0)
            return '.';
        var (mark, other) = cell[last] == ',' ? (',', '.') : ('.', ',');
        if (cell[..last].Contains(mark))
            return other;
        var couldBeWhole =
            last <= 3 && cell[0] is >= '1' and <= '9' && !cell.Contains(other) && SeparatesThousands(cell, last);
        if (couldBeWhole && (mark == ',' || suggestsDecimalComma))
            throw new BadInputException(
                $"{SafeText.Quote(cell)} may be a whole number or a fraction. Say which mark is the decimal one with --decimal point or --decimal comma."
            );
        return mark;
    }

    private static bool SeparatesThousands(ReadOnlySpan<char> cell, int at)
    {
        var after = cell[(at + 1)..];
        var digits = after.IndexOfAnyExceptInRange('0', '9');
        return at > 0 && char.IsAsciiDigit(cell[at - 1]) && (digits < 0 ? after.Length : digits) == 3;
    }
}
