namespace DistributedSampler.Core.Data;

/// <summary>
/// The optional columns of the row that is being read. Those that nobody asked for keep their defaults.
/// </summary>
/// <param name="featureCount">How many features there are.</param>
internal sealed class RowValues(int featureCount = 0)
{
    public const int NoLabel = -1;

    public Labels Voters { get; } = new();

    public Labels Categories { get; } = new();

    /// <summary>The row's weight, which is a factor of the count that the sink is given.</summary>
    public double Weight { get; set; } = 1;

    public bool IsNeutral { get; set; }

    /// <summary>An id among <see cref="Voters"/>.</summary>
    public int Voter { get; set; } = NoLabel;

    /// <summary>An id among <see cref="Categories"/>.</summary>
    public int Category { get; set; } = NoLabel;

    /// <summary>In days since the start of 1970, or NaN.</summary>
    public double Time { get; set; } = double.NaN;

    /// <summary>Each feature's <see cref="FeatureLead"/>. NaN where it is missing.</summary>
    public double[] Features { get; } = new double[featureCount];

    /// <summary>Whether <see cref="Features"/> are for now those of the other side.</summary>
    public bool AreFeaturesReversed { get; private set; }

    /// <summary>Makes the features those of the other side.</summary>
    public void ReverseFeatures()
    {
        AreFeaturesReversed = !AreFeaturesReversed;
        foreach (ref var lead in Features.AsSpan())
            lead = -lead;
    }

    /// <summary>A copy, for a row whose comparisons are passed on after later rows have been read.</summary>
    public Saved Save() =>
        new(Weight, IsNeutral, Voter, Category, Time, Features.Length == 0 ? Features : [.. Features]);

    public sealed record Saved(double Weight, bool IsNeutral, int Voter, int Category, double Time, double[] Features)
    {
        public void CopyTo(RowValues values)
        {
            values.Weight = Weight;
            values.IsNeutral = IsNeutral;
            values.Voter = Voter;
            values.Category = Category;
            values.Time = Time;
            Features.CopyTo(values.Features, 0);
        }
    }
}
