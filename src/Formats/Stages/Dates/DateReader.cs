using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Slices;
using DistributedSampler.Formats.Layouts;

namespace DistributedSampler.Formats.Stages.Dates;

/// <summary>
/// Reads the dates of one column. What a single date leaves open, the order of day and month or the unit of a number,
/// is settled by the others, and is never guessed.
/// </summary>
internal sealed class DateReader
{
    private readonly DateOrder? _givenOrder;
    private DateOrder[] _orders;
    private string? _orderWitness;
    private DateCount? _count;
    private string _lastText = "";
    private Period? _last;

    /// <param name="order">The order that the user named, if any.</param>
    /// <param name="sample">The first cells of the column.</param>
    public DateReader(DateOrder? order, IReadOnlyList<string> sample)
    {
        _givenOrder = order;
        _orders = order is { } given ? [given] : Enum.GetValues<DateOrder>();

        // Times near 1970 are small in any unit, so the largest number tells best.
        var numbers = sample.Where(text => ParseCalendarNumber(text) is null).Select(text => DateCount.NumberIn(text));
        _count = DateCount.ForSize(numbers.OfType<double>().DefaultIfEmpty().MaxBy(Math.Abs));
        foreach (var text in sample.Where(text => DateCount.NumberIn(text) is null))
            TryNarrowOrders(text, WrittenDate.Parse(text));
    }

    /// <summary>What was settled, such as "day first"; null if nothing had to be.</summary>
    public string? Convention =>
        _count?.Name
        ?? _orders switch
        {
            [DateOrder.Dmy] => "day first",
            [DateOrder.Mdy] => "month first",
            [DateOrder.Ymd] => "year first",
            _ => null,
        };

    public static bool IsMissing(ReadOnlySpan<char> text) =>
        Numbers.IsMissing(text) || text is "NaT" or "0000-00-00" || text.IndexOf('?') is >= 0 and < 4;

    /// <summary>Null if the text is no date.</summary>
    /// <exception cref="BadInputException">It could be two dates, or goes against the order of the others.</exception>
    public Period? Read(ReadOnlySpan<char> text)
    {
        if (text.SequenceEqual(_lastText))
            return _last;
        var period = DateCount.NumberIn(text) is { } number ? ReadNumber(text, number) : ReadWritten(text);
        _lastText = text.ToString();
        _last = period;
        return period;
    }

    /// <summary>A year or a date in digits, which pandas may have given a fraction of zero.</summary>
    private static Period? ParseCalendarNumber(ReadOnlySpan<char> text)
    {
        var digits = text.EndsWith(".0") ? text[..^2] : text;

        // Longer digits may be milliseconds too, but then of the years before 1977.
        return digits.Length <= 8 || digits is ['1', '9', ..] or ['2', '0', ..]
            ? WrittenDate.ParseDigits(digits)
            : null;
    }

    private static Period? Likely(WrittenDate date, DateOrder order) =>
        order == DateOrder.Ymd && date.IsUnlikelyYmd ? null : date.In(order);

    private Period? ReadNumber(ReadOnlySpan<char> text, double number)
    {
        if (_count is null && ParseCalendarNumber(text) is { } date)
            return date;
        _count ??= DateCount.ForSize(number);
        if (_count is not null)
            return _count.PeriodOf(number);
        return text is [_, _, _, _, '.', _, _] ? WrittenDate.Parse(text).Ymd : null;
    }

    private Period? ReadWritten(ReadOnlySpan<char> text)
    {
        var date = WrittenDate.Parse(text);
        if (date is { Dmy: { } only } && date.Mdy == only && date.Ymd == only)
            return only;
        if (_givenOrder is { } given)
            return date.In(given);
        if (!Enum.GetValues<DateOrder>().Any(order => Likely(date, order) is not null))
            return null;

        if (!TryNarrowOrders(text, date))
            throw new BadInputException(
                $"the dates {SafeText.Quote(_orderWitness)} and {SafeText.Quote(text)} give day and month in different "
                    + $"orders.",
                "Write them all one way, best as 2024-12-31."
            );
        var first = Likely(date, _orders[0]);
        if (_orders.Any(order => Likely(date, order) != first))
            throw Ambiguous(text, date);
        return first;
    }

    /// <summary>Keeps the orders in which this date exists. False, with no change, if none would be left.</summary>
    private bool TryNarrowOrders(ReadOnlySpan<char> text, WrittenDate date)
    {
        var left = Array.FindAll(_orders, order => Likely(date, order) is not null);
        if (left.Length == 0)
            return false;
        if (left.Length < _orders.Length)
            _orderWitness = text.ToString();
        _orders = left;
        return true;
    }

    private BadInputException Ambiguous(ReadOnlySpan<char> text, WrittenDate date)
    {
        Phrase Remedy(DateOrder order) => $"For {date.In(order)}, use {SliceSetting.DateOrder.To(Words.Of(order))}.";

        return new BadInputException(
            $"the date {SafeText.Quote(text)} does not show which number is the day and which the month.",
            Array.ConvertAll(_orders, Remedy)
        );
    }
}
