using System.Globalization;

namespace DistributedSampler.Formats.Stages.Dates;

/// <summary>A way to give a time as a bare number: so many units since an origin.</summary>
/// <param name="Name">As the user is told it.</param>
/// <param name="Origin">The time of zero.</param>
/// <param name="Milliseconds">The unit.</param>
internal sealed record DateCount(string Name, DateTime Origin, double Milliseconds)
{
    private static readonly DateCount Excel = new(
        "Excel's day numbers",
        new DateTime(1899, 12, 30, 0, 0, 0, DateTimeKind.Utc),
        TimeSpan.MillisecondsPerDay
    );

    /// <summary>The count in which a number of this size is a time between about 1930 and 2200, if any.</summary>
    public static DateCount? ForSize(double number) =>
        Math.Abs(number) switch
        {
            >= 1e4 and < 1e5 when number > 0 => Excel,
            >= 1e8 and < 1e10 => Unix("seconds", 1_000),
            >= 1e10 and < 1e13 => Unix("milliseconds", 1),
            >= 1e13 and < 1e16 => Unix("microseconds", 1e-3),
            >= 1e16 and < 1e19 => Unix("nanoseconds", 1e-6),
            _ => null,
        };

    /// <summary>The number that a text is, with a point or a comma before any fraction.</summary>
    public static double? NumberIn(ReadOnlySpan<char> text)
    {
        // A comma among the first five characters would separate thousands.
        if (text.IndexOf(',') >= 5)
            text = text.ToString().Replace(',', '.');
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return isNumber && double.IsFinite(number) ? number : null;
    }

    public Period? PeriodOf(double number)
    {
        var instant = Period.After(Origin, number * Milliseconds);
        if (this != Excel)
            return instant;

        // In a column of day numbers, 2024 is more likely a year than a day in 1905.
        if (instant is not { First: var time } || double.IsInteger(number) && Period.OfYear((int)number) is not null)
            return null;
        return double.IsInteger(number) ? Period.OfDay(time.Year, time.Month, time.Day) : instant;
    }

    private static DateCount Unix(string unit, double milliseconds) =>
        new($"Unix {unit}", DateTime.UnixEpoch, milliseconds);
}
