namespace DistributedSampler.Core.Data;

internal static class TiedPlaces
{
    /// <summary>Whether two neighbours in a ranking share a place.</summary>
    public static bool Any(ReadOnlySpan<int> places)
    {
        for (var i = 1; i < places.Length; i++)
        {
            if (places[i] == places[i - 1])
                return true;
        }

        return false;
    }
}
