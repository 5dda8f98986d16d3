using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Methods.Asking;

/// <summary>
/// How often each pair's clock ticks, up to a factor: q(x, y) = A(x) + A(y) + B(x)·C(y) + B(y)·C(x). Any such q is
/// exact. The forms below were the cheapest in searches over simulated judges.
/// </summary>
/// <param name="A">The weight with which an item meets any other alike.</param>
/// <param name="B">One factor of the weight with which two items meet each other.</param>
/// <param name="C">The other factor.</param>
/// <param name="Hub">The item that is in a large share of the pairs, if any.</param>
internal sealed record PairRates(double[] A, double[] B, double[] C, int? Hub = null)
{
    /// <param name="epoch">Its strengths p have a largest of 1.</param>
    public static PairRates Of(AskEpoch epoch)
    {
        var p = epoch.Strengths;
        if (epoch.Number == 0)
            return new PairRates(new double[p.Length], p, p);
        return HasFewFavourites(p) ? AmongFavourites(p) : AroundHub(p);
    }

    public static bool HasFewFavourites(double[] p) => Vectors.Sum(p) < p.Length / 8.0;

    /// <summary>
    /// Favourites lose only to each other, so they meet often. They meet the rest little more than anyone does: the
    /// root holds for long, and each of its ticks in that time is a question.
    /// </summary>
    private static PairRates AmongFavourites(double[] p)
    {
        var raised = Array.ConvertAll(p, strength => strength + 0.1);
        return new PairRates(new double[p.Length], raised, raised);
    }

    /// <summary>
    /// (p(x) + p(y))·(w(x) + w(y)), where w is p but for the strongest item, which gets more. Walks through such a hub
    /// are short. Few of its own cards are needed, so its share falls as the items grow in number.
    /// </summary>
    private static PairRates AroundHub(double[] p)
    {
        var hub = Array.IndexOf(p, p.Max());
        double[] w = [.. p];
        w[hub] += 4 * Vectors.Sum(p) / Math.Sqrt(p.Length);
        return new PairRates([.. p.Select((strength, item) => strength * w[item])], p, w, hub);
    }
}
