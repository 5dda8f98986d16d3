using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Tests.Methods.Asking;

/// <summary>Judges whose answers depend only on a seed and the question.</summary>
internal static class Judges
{
    /// <summary>Four items with ratio 20, the strongest not first.</summary>
    public static double[] Four { get; } = [2.7, 20, 1, 7.4];

    /// <param name="strengths">D, up to a factor.</param>
    /// <param name="seed">Decides the answers.</param>
    /// <param name="tieChance">For a pair of items.</param>
    /// <param name="lean">The first position multiplies an item's odds by this.</param>
    public static Func<Question, Verdict> Of(
        double[] strengths,
        long seed,
        Func<int, int, double>? tieChance = null,
        double lean = 1
    )
    {
        var words = SplitMix.For(seed, Purpose.Judge);
        return question =>
        {
            var units = words.Branch((ulong)question.Id);
            if (SplitMix.ToUnit(units[0]) < tieChance?.Invoke(question.First, question.Second))
                return Verdict.Tie;

            var first = lean * strengths[question.First];
            var firstWins = SplitMix.ToUnit(units[1]) * (first + strengths[question.Second]) < first;
            return firstWins ? Verdict.First : Verdict.Second;
        };
    }

    public static double[] Falling(int items, double ratio) =>
        [.. Enumerable.Range(0, items).Select(item => Math.Pow(ratio, -item / (items - 1.0)))];

    /// <summary>The top places as one number, for <see cref="LawOfTopPlaces"/>.</summary>
    public static int CodeOf(IEnumerable<int> places, int items) =>
        places.Aggregate(0, (code, item) => (code * items) + item);

    /// <summary>The Plackett-Luce chance of each code.</summary>
    public static double[] LawOfTopPlaces(double[] strengths, int count)
    {
        var items = strengths.Length;
        var law = new double[(int)Math.Pow(items, count)];
        void Fill(int[] places, double chance)
        {
            int[] rest = [.. Enumerable.Range(0, items).Except(places)];
            if (places.Length == count)
                law[CodeOf(places, items)] = chance;
            foreach (var item in places.Length == count ? [] : rest)
                Fill([.. places, item], chance * strengths[item] / rest.Sum(other => strengths[other]));
        }

        Fill([], 1);
        return law;
    }

    public static double[] Shares(this IEnumerable<double> strengths)
    {
        double[] all = [.. strengths];
        var total = all.Sum();
        return Array.ConvertAll(all, strength => strength / total);
    }
}
