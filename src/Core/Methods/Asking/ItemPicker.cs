namespace DistributedSampler.Core.Methods.Asking;

/// <summary>Picks an item in proportion to its weight.</summary>
internal sealed class ItemPicker
{
    private readonly double[] _runningSums;

    public ItemPicker(double[] weights)
    {
        _runningSums = new double[weights.Length];
        for (var item = 0; item < weights.Length; item++)
        {
            Total += weights[item];
            _runningSums[item] = Total;
        }
    }

    public double Total { get; }

    /// <param name="unit">Uniform on [0, 1).</param>
    public int Pick(double unit)
    {
        var found = Array.BinarySearch(_runningSums, unit * Total);
        return found < 0 ? ~found : found;
    }
}
