using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods.Coupling;
using DistributedSampler.Core.Methods.Forest;

namespace DistributedSampler.Core.Tests.Methods;

/// <summary>
/// Stands in for a kernel's randomness, and runs a piece of code once for every way that its choices can fall.
/// </summary>
internal sealed class AllChoices : ICoins, IDealer
{
    private readonly List<(int Taken, int Ways)> _path = [];
    private int _depth;
    private double _probability;

    /// <summary>The choices made so far on this run.</summary>
    public int[] Taken => [.. _path.Take(_depth).Select(choice => choice.Taken)];

    /// <summary>Unset, it leaves piles as they were dealt.</summary>
    public bool Shuffles { get; set; } = true;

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

    public int Thin(ReadOnlySpan<Pair> pairs, double[] p, Span<Pair> kept)
    {
        var count = 0;
        foreach (var pair in pairs)
        {
            if (Chance(p[pair.Loser], p[pair.Winner]))
                kept[count++] = pair;
        }

        return count;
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
