namespace DistributedSampler.Core.Data;

/// <summary>The optional columns of the row that is being read. Those that nobody asked for keep their defaults.</summary>
/// <param name="featureCount">How many features each side has.</param>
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

    /// <summary>Each feature's value for the first side and then for the second. NaN where it is missing.</summary>
    public double[] Features { get; } = new double[2 * featureCount];
}
