using System.Globalization;

namespace DistributedSampler.Formats;

/// <summary>The two ends of a graded preference.</summary>
/// <param name="FirstWins">The grade that gives the first side the whole win.</param>
/// <param name="SecondWins">The grade that gives it to the second.</param>
internal sealed record GradeScale(double FirstWins, double SecondWins)
{
    /// <summary>The first side's share of the win, or null if the grade is off the scale.</summary>
    public double? Share(double grade)
    {
        var share = (SecondWins - grade) / (SecondWins - FirstWins);
        return share is >= 0 and <= 1 ? share : null;
    }

    /// <summary>The scale as a user writes it.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{FirstWins},{SecondWins}");
}
