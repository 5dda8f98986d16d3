using System.Globalization;
using System.Runtime.CompilerServices;

namespace DistributedSampler.Formats.Bulk;

/// <summary>Reads from UTF-8 those numbers that can mean only one thing.</summary>
internal sealed class PlainNumbers(bool pointIsDecimal)
{
    /// <summary>Whole numbers of so many digits are exact as doubles, and so their quotient is rounded once.</summary>
    private const int ExactDigits = 15;

    private const int LongestNumber = 40;

    /// <summary>Digits, with perhaps a minus before and a point among them. Anything else is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Parse(ReadOnlySpan<byte> text)
    {
        var digits = text is [(byte)'-', .. var rest] ? rest : text;
        if (digits.Length is 0 or > LongestNumber)
            return double.NaN;

        var whole = 0L;
        var scale = 0L;
        for (var i = 0; i < digits.Length; i++)
        {
            if (char.IsAsciiDigit((char)digits[i]))
            {
                whole = (10 * whole) + (digits[i] - '0');
                scale *= 10;
            }
            else if (digits[i] == '.' && pointIsDecimal && scale == 0 && i > 0 && i < digits.Length - 1)
            {
                scale = 1;
            }
            else
            {
                return double.NaN;
            }
        }

        if (digits.Length > ExactDigits)
            return double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);
        var size = scale == 0 ? whole : (double)whole / scale;
        return digits.Length < text.Length ? -size : size;
    }
}
