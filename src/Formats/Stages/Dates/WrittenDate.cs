using System.Globalization;

namespace DistributedSampler.Formats.Stages.Dates;

/// <summary>
/// A date as people write it, with what it means in each order of day and month. Null where it means nothing.
/// </summary>
internal readonly record struct WrittenDate(Period? Dmy, Period? Mdy, Period? Ymd)
{
    private const int Longest = 100;

    /// <summary>As in POSIX, a year of two digits is from 1969 to 2068.</summary>
    private const int FirstShortYear = 69;

    /// <summary>It has a short year and no dashes, and is then seldom written with the year first.</summary>
    public bool IsUnlikelyYmd { get; private init; }

    public Period? In(DateOrder order) =>
        order switch
        {
            DateOrder.Dmy => Dmy,
            DateOrder.Mdy => Mdy,
            _ => Ymd,
        };

    /// <summary>Reads any date but a bare count of days or seconds.</summary>
    public static WrittenDate Parse(ReadOnlySpan<char> text)
    {
        if (ParseIso(text) is { } iso)
            return InAnyOrder(iso);
        if (text.Length > Longest || TimeOfDay.Remove(text.ToString(), out var time) is not { } rest)
            return default;

        // PGN writes what is not known as question marks.
        var date = ParseDay(rest.Split('?')[0]);
        if (time is not { } sinceMidnight)
            return date;

        Period? At(Period? day) => day is { } known ? Period.OfInstant(known.First + sinceMidnight) : null;
        return date with { Dmy = At(date.Dmy), Mdy = At(date.Mdy), Ymd = At(date.Ymd) };
    }

    /// <summary>Digits alone, as in 2024, 202403, 20240301 and 20240301153000.</summary>
    public static Period? ParseDigits(ReadOnlySpan<char> digits)
    {
        if (digits.Length is not (4 or 6 or 8 or 12 or 14) || digits.ContainsAnyExceptInRange('0', '9'))
            return null;
        var year = Whole(digits[..4]);
        if (digits.Length == 4)
            return Period.OfYear(year);
        if (digits.Length == 6)
            return Period.OfMonth(year, Whole(digits[4..]));
        var day = Period.OfDay(year, Whole(digits[4..6]), Whole(digits[6..8]));
        if (digits.Length == 8 || day is null)
            return day;

        var format = digits.Length == 12 ? "HHmm" : "HHmmss";
        var isTime = TimeOnly.TryParseExact(digits[8..], format, CultureInfo.InvariantCulture, default, out var time);
        return isTime ? Period.OfInstant(day.Value.First + time.ToTimeSpan()) : null;
    }

    private static WrittenDate InAnyOrder(Period? period) => new(period, period, period);

    /// <summary>The form of most large files, read with no allocation.</summary>
    private static Period? ParseIso(ReadOnlySpan<char> text)
    {
        if (text is not ['1' or '2', _, _, _, '-', _, _, '-', _, _, ..])
            return null;
        const DateTimeStyles inUtc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        if (!DateTime.TryParse(text, CultureInfo.InvariantCulture, inUtc, out var time))
            return null;
        return text.Length == 10 ? Period.OfDay(time.Year, time.Month, time.Day) : Period.OfInstant(time);
    }

    private static WrittenDate ParseDay(string text)
    {
        var numbers = new List<string>();
        int? month = null;
        foreach (var token in Tokens(text))
        {
            if (char.IsAsciiDigit(token[0]))
                numbers.Add(token);
            else if (month is null && DateWords.MonthOf(token) is { } named)
                month = named;
            else if (!DateWords.IsFiller(token))
                return default;
        }

        if (month is null && numbers is [var digits])
            return InAnyOrder(ParseDigits(digits));
        if (numbers.Exists(number => number.Length is 3 or > 4))
            return default;
        return month is null ? OfNumbers(numbers, text.Contains('-')) : InAnyOrder(OfNamedMonth(month.Value, numbers));
    }

    private static Period? OfNamedMonth(int month, List<string> numbers) =>
        numbers switch
        {
            [{ Length: 4 } year] => Period.OfMonth(Whole(year), month),
            [{ Length: 4 } year, var day] => Period.OfDay(Whole(year), month, Whole(day)),
            [var day, var year] => Period.OfDay(Year(year), month, Whole(day)),
            _ => null,
        };

    private static WrittenDate OfNumbers(List<string> numbers, bool hasDashes)
    {
        switch (numbers)
        {
            case [{ Length: 4 } year, var month]:
                return InAnyOrder(Period.OfMonth(Whole(year), Whole(month)));
            case [var month, { Length: 4 } year]:
                return InAnyOrder(Period.OfMonth(Whole(year), Whole(month)));
            case [{ Length: 4 } year, var month, var day]:
                return InAnyOrder(Period.OfDay(Whole(year), Whole(month), Whole(day)));
            case [var first, var second, var third]:
                var dayFirst = Period.OfDay(Year(third), Whole(second), Whole(first));
                var monthFirst = Period.OfDay(Year(third), Whole(first), Whole(second));
                var yearFirst = Period.OfDay(Year(first), Whole(second), Whole(third));
                return new WrittenDate(dayFirst, monthFirst, yearFirst) { IsUnlikelyYmd = !hasDashes };
            default:
                return default;
        }
    }

    /// <summary>The runs of digits and of letters, in lower case.</summary>
    private static IEnumerable<string> Tokens(string text)
    {
        var start = 0;
        while (start < text.Length)
        {
            Func<char, bool> belongs = char.IsAsciiDigit(text[start]) ? char.IsAsciiDigit : char.IsLetter;
            var end = start;
            while (end < text.Length && belongs(text[end]))
                end++;
            if (end > start)
                yield return text[start..end].ToLowerInvariant();
            start = Math.Max(end, start + 1);
        }
    }

    private static int Whole(ReadOnlySpan<char> digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    private static int Year(string digits)
    {
        var year = Whole(digits);
        if (digits.Length != 2)
            return year;
        return year + (year >= FirstShortYear ? 1900 : 2000);
    }
}
