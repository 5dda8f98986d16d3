namespace DistributedSampler.Core.Runs;

internal static class EpochView
{
    public static int[] IndexesOf(int[] items, int itemCount) => ItemSet.IndexesOf(items, itemCount);
}
