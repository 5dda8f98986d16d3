using System.Globalization;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Layouts;

/// <summary>Reads numbers as people write them, and refuses those that could mean two things.</summary>
/// <param name="decimalMark">The mark that the user named, if any.</param>
/// <param name="suggestsDecimalComma">Whether the row looks as if it came from where 1.234 is a whole number.</param>
internal sealed class Numbers(char? decimalMark, Func<bool> suggestsDecimalComma)
{
    private const int MostDigits = 18;
    private const int LongestNumber = 64;

    private static readonly WordList Missing = new("na n/a #n/a <na> nan null none \\n - -- \u2013 \u2014 . ? * tbd");
    private static readonly WordList Yes = new("1 true yes t y x 1,0 1,00");
    private static readonly WordList No = new("0 false no f n 0,0 0,00");
    private static readonly Numbers Plain = new('.', () => false);
    private static readonly Numbers WithComma = new(',', () => false);

    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell.IsEmpty || (!char.IsAsciiDigit(cell[0]) && Missing.Matches(cell));

    /// <summary>Reads yes or no in its usual spellings. An empty cell is no.</summary>
    public static bool? Flag(ReadOnlySpan<char> cell)
    {
        if (cell is "0")
            return false;
        if (Yes.Matches(cell))
            return true;
        if (No.Matches(cell) || IsMissing(cell))
            return false;
        var isNumber = double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return isNumber && number is 0 or 1 ? number == 1 : null;
    }

    /// <summary>The likeliest value of a cell, for a look at a column. It never refuses.</summary>
    public static double? Glance(ReadOnlySpan<char> cell) =>
        Plain.TryParse(cell, out var value) || WithComma.TryParse(cell, out value) ? value : null;

    public bool TryParse(ReadOnlySpan<char> cell, out double value)
    {
        var whole = 0L;
        var digits = 0;
        for (; digits < cell.Length && digits < MostDigits && char.IsAsciiDigit(cell[digits]); digits++)
            whole = (10 * whole) + (cell[digits] - '0');
        value = whole;
        if (digits == cell.Length)
            return digits > 0;
        if (cell.Length == digits + 1 && cell[digits] == '½')
        {
            value += 0.5;
            return true;
        }

        return cell.Length <= LongestNumber && TryParseWritten(cell, out value);
    }

    private static bool SeparatesThousands(ReadOnlySpan<char> cell, int at)
    {
        var after = cell[(at + 1)..];
        var end = after.IndexOfAnyExceptInRange('0', '9');
        var digitsAfter = end < 0 ? after.Length : end;
        return at > 0 && char.IsAsciiDigit(cell[at - 1]) && digitsAfter == 3;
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
        var mark = cell[last];
        var other = mark == ',' ? '.' : ',';
        if (cell[..last].Contains(mark))
            return other;
        var couldBeWhole =
            last <= 3 && cell[0] is >= '1' and <= '9' && !cell.Contains(other) && SeparatesThousands(cell, last);
        if (!couldBeWhole || (mark == '.' && !suggestsDecimalComma()))
            return mark;
        throw new BadInputException(
            $"{SafeText.Quote(cell)} may be a whole number or a fraction.",
            $"If it is whole, use {ReadSetting.Decimal.To(mark == ',' ? "point" : "comma")}.",
            $"If it is a fraction, use {ReadSetting.Decimal.To(mark == ',' ? "comma" : "point")}."
        );
    }
}
