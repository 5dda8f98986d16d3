using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods.Coupling;
using DistributedSampler.Core.Methods.Forest;
using DistributedSampler.Core.Numerics;
using MathNet.Numerics.Distributions;

namespace DistributedSampler.Core.Tests.Methods;

/// <summary>Ways to deal that look harmless.</summary>
public enum Mistake
{
    None,
    FixedShares,
    EveryChoiceGivesACard,
    StopsAtTheBottom,
}

/// <summary>
/// Stands in for a kernel's randomness, and runs a piece of code once for every way that its choices can fall.
/// </summary>
internal sealed class AllChoices : ICoins, IDealer
{
    private const double Rounding = 1e-13;

    private readonly List<(int Taken, int Ways)> _path = [];
    private int _depth;
    private double _probability;

    /// <summary>The choices made so far on this run.</summary>
    public int[] Taken => [.. _path.Take(_depth).Select(choice => choice.Taken)];

    /// <summary>Unset, it leaves piles as they were dealt.</summary>
    public bool Shuffles { get; set; } = true;

    public Mistake Mistake { get; set; }

    /// <param name="code">It must depend on nothing but the choices.</param>
    /// <param name="prefix">Choices that are held fixed. They count in the probability.</param>
    public static IEnumerable<(T Outcome, double Probability)> Of<T>(Func<AllChoices, T> code, int[]? prefix = null)
    {
        var choices = new AllChoices();
        var path = choices._path;
        path.AddRange((prefix ?? []).Select(taken => (taken, 0)));
        do
        {
            choices._depth = 0;
            choices._probability = 1;
            var outcome = code(choices);
            yield return (outcome, choices._probability);

            while (path.Count > 0 && path[^1].Taken + 1 >= path[^1].Ways)
                path.RemoveAt(path.Count - 1);
            if (path.Count > 0)
                path[^1] = (path[^1].Taken + 1, path[^1].Ways);
        } while (path.Count > 0);
    }

    public bool Chance(double numerator, double denominator)
    {
        var chance = numerator / denominator;
        var heads = chance >= 1 || Choose(2) == 0;
        _probability *= heads ? Math.Min(1, chance) : 1 - chance;
        return heads;
    }

    public int Below(int bound)
    {
        _probability /= bound;
        return Choose(bound);
    }

    public void Thin(ReadOnlySpan<Pair> pairs, double[] p, OpenPiles piles)
    {
        foreach (var (winner, loser) in pairs)
            piles.Add(winner, loser, stays: Chance(p[loser], p[winner]));
    }

    /// <summary>Orders that differ only in which of two equal cards comes first are walked as one.</summary>
    public void Shuffle(Span<int> cards)
    {
        for (; Shuffles && cards.Length > 1; cards = cards[1..])
        {
            int[] kinds = [.. cards.ToArray().Distinct()];
            var top = kinds[Choose(kinds.Length)];
            _probability *= (double)cards.Count(top) / cards.Length;
            cards[cards.IndexOf(top)] = cards[0];
            cards[0] = top;
        }
    }

    public int Pick(ReadOnlySpan<double> chances)
    {
        var total = Vectors.Sum(chances);
        Assert.InRange(total, 0, 1 + Rounding);
        var left = Mistake == Mistake.EveryChoiceGivesACard ? total : 1;
        for (var index = 0; index < chances.Length; index++)
        {
            if (chances[index] > left - Rounding || (chances[index] > 0 && Chance(chances[index], left)))
                return index;
            left -= chances[index];
        }

        return -1;
    }

    public int Successes(int trials, double chance)
    {
        if (Mistake == Mistake.FixedShares)
            return (int)Math.Round(trials * chance);

        var successes = Choose(trials + 1);
        _probability *= Binomial.PMF(chance, trials, successes);
        return successes;
    }

    public void Scatter(Span<byte> bits, int length, int count)
    {
        for (var place = 0; count > 0; place++)
        {
            var isSet = !Shuffles || Mistake == Mistake.StopsAtTheBottom || Chance(count, length - place);
            bits[place >> 3] |= (byte)((isSet ? 1 : 0) << (place & 7));
            count -= isSet ? 1 : 0;
        }
    }

    public bool Step(long position, int loser, double numerator, double denominator) => Chance(numerator, denominator);

    public bool Accept(long attempt, int item, double probability) => Chance(probability, 1);

    /// <summary>A comparison of the set, won as the model says.</summary>
    public int[] Compare(int[] set, double[] truth)
    {
        var winner = set[Choose(set.Length)];
        _probability *= truth[winner] / set.Sum(item => truth[item]);
        return set.WonBy(winner);
    }

    private int Choose(int ways)
    {
        if (_depth == _path.Count)
            _path.Add((0, ways));
        return _path[_depth++].Taken;
    }
}
