namespace DistributedSampler.Core.Methods.Forest;

/// <summary>
/// How many stop cards each pile gets, when each goes to an item on its own, in proportion to the weights. Fixed shares
/// would be cheaper, and would bias the roots.
/// </summary>
internal static class StopCards
{
    /// <summary>Splits the cards between two halves of the items, and so on down.</summary>
    public static int[] ByHalving<TDealer>(int count, double[] weights, ref TDealer dealer)
        where TDealer : IDealer
    {
        var stops = new int[weights.Length];
        Split(count, weights, stops, ref dealer);
        return stops;
    }

    /// <summary>The way of <see cref="ForestVersion.First"/>.</summary>
    public static int[] OneByOne<TDealer>(int count, double[] weights, ref TDealer dealer)
        where TDealer : IDealer
    {
        var table = new AliasTable(weights);
        var stops = new int[weights.Length];
        for (var card = 0; card < count; card++)
            stops[table.Pick(ref dealer)]++;
        return stops;
    }

    private static void Split<TDealer>(int count, ReadOnlySpan<double> weights, Span<int> stops, ref TDealer dealer)
        where TDealer : IDealer
    {
        if (count == 0 || stops.Length == 1)
        {
            stops[0] = count;
            return;
        }

        // The coin is for the lighter half, whose small chance a subtraction from 1 would round away.
        var half = stops.Length / 2;
        var left = Total(weights[..half]);
        var right = Total(weights[half..]);
        var toLighter = dealer.Successes(count, Math.Min(left, right) / (left + right));
        var toLeft = left < right ? toLighter : count - toLighter;
        Split(toLeft, weights[..half], stops[..half], ref dealer);
        Split(count - toLeft, weights[half..], stops[half..], ref dealer);
    }

    /// <summary>Added in order, so that the rounding does not follow the machine's vectors.</summary>
    private static double Total(ReadOnlySpan<double> weights)
    {
        var total = 0.0;
        foreach (var weight in weights)
            total += weight;
        return total;
    }
}
