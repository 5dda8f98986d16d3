using System.Globalization;

namespace DistributedSampler.Formats.Stages.Dates;

/// <summary>What a date stands for, in UTC: a year, a month, a day or an instant.</summary>
/// <param name="First">Its first instant.</param>
/// <param name="Last">Its last.</param>
internal readonly record struct Period(DateTime First, DateTime Last)
{
    private const int FirstYear = 1000;
    private const int LastYear = 2999;

    public static Period? OfYear(int year) => IsYear(year) ? Until(Day(year, 1, 1), Day(year + 1, 1, 1)) : null;

    public static Period? OfMonth(int year, int month)
    {
        if (!IsYear(year) || month is < 1 or > 12)
            return null;
        var first = Day(year, month, 1);
        return Until(first, first.AddMonths(1));
    }

    public static Period? OfDay(int year, int month, int day)
    {
        if (!IsYear(year) || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month))
            return null;
        var first = Day(year, month, day);
        return Until(first, first.AddDays(1));
    }

    public static Period OfInstant(DateTime time) => new(time, time);

    /// <summary>An instant so many milliseconds after another; null if that is in no likely year.</summary>
    public static Period? After(DateTime origin, double milliseconds)
    {
        var earliest = (Day(FirstYear, 1, 1) - origin).TotalMilliseconds;
        var latest = (Day(LastYear, 1, 1) - origin).TotalMilliseconds;
        if (milliseconds < earliest || milliseconds > latest)
            return null;
        return OfInstant(origin.AddTicks((long)Math.Round(milliseconds) * TimeSpan.TicksPerMillisecond));
    }

    public override string ToString()
    {
        var format = (Last - First).TotalDays switch
        {
            > 31 => "yyyy",
            > 1 => "yyyy-MM",
            _ => First.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss 'UTC'",
        };
        return First.ToString(format, CultureInfo.InvariantCulture);
    }

    private static bool IsYear(int year) => year is >= FirstYear and <= LastYear;

    private static DateTime Day(int year, int month, int day) => new(year, month, day, 0, 0, 0, DateTimeKind.Utc);

    private static Period Until(DateTime first, DateTime next) => new(first, next.AddTicks(-1));
}
