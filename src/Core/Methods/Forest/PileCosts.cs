namespace DistributedSampler.Core.Methods.Forest;

/// <param name="Tuned">Weights and a rate of stop cards.</param>
/// <param name="ByItem">The comparisons that it takes to refill each pile after a sample.</param>
internal sealed record PileCosts(Tuned Tuned, double[] ByItem)
{
    /// <summary>1 for the pile that runs out first, and less for the others, the more so the sharper.</summary>
    public double[] Scarcity(double sharpness)
    {
        var dearest = ByItem.Max();
        return Array.ConvertAll(ByItem, cost => Math.Pow(cost / dearest, sharpness));
    }

    /// <summary>The cost of a sample, and more for each pile that comes near to setting it.</summary>
    public double SoftCost(double sharpness)
    {
        var cost = Tuned.SampleCost * Math.Pow(Scarcity(sharpness).Sum(), 1 / sharpness);
        return CostModel.Bounded(cost);
    }
}
