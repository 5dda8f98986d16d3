using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Slices;

namespace DistributedSampler.Formats.Stages.Dates;

/// <summary>Where the rows' dates are, and which of them to keep.</summary>
internal sealed record DateOptions
{
    /// <summary>Null to find it from the header.</summary>
    public string? Column { get; init; }

    public DateOrder? Order { get; init; }

    /// <summary>The first year, month, day or instant to keep, as the user wrote it.</summary>
    public string? Since { get; init; }

    /// <summary>The last.</summary>
    public string? Until { get; init; }

    /// <summary>
    /// A setting that cannot do without the dates. With none, dates are read only as far as they can be.
    /// </summary>
    public Setting? NeededBy { get; init; }

    /// <summary>Both ends included.</summary>
    /// <exception cref="Core.InvalidInputException">One is no date, or they are in the wrong order.</exception>
    public Period Window()
    {
        var first = Since is null ? DateTime.MinValue : Read(SliceSetting.Since, Since).First;
        var last = Until is null ? DateTime.MaxValue : Read(SliceSetting.Until, Until).Last;
        if (first > last)
            throw Fault.Usage($"{SliceSetting.Since} is later than {SliceSetting.Until}.", "Swap them.").ToException();
        return new Period(first, last);
    }

    private Period Read(Setting setting, string text)
    {
        try
        {
            if (new DateReader(Order, []).Read(text.Trim()) is { } period)
                return period;
        }
        catch (BadInputException error)
        {
            Phrase[] remedies = ["Write it as year-month-day.", .. error.Fault.Remedies];
            throw Fault.Usage($"In {setting}, {error.Fault.Cause}", remedies).ToException(error);
        }

        var fault = Fault.Usage(
            $"{setting} is {SafeText.Quote(text)}, which is no date.",
            "Write one as 2024-12-31, 2024-12 or 2024."
        );
        throw fault.ToException();
    }
}
