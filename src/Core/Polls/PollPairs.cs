using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Polls;

/// <summary>
/// Deals voters their pairs from a round robin that repeats for ever, so that all pairs come up equally often, and
/// none twice for one voter. It sees no answer: the forest is exact only if pairings do not follow results.
/// </summary>
internal sealed class PollPairs
{
    private readonly long _key;
    private readonly int _perVoter;
    private readonly int[] _items;
    private readonly int[] _rounds;

    public PollPairs(PollSettings settings)
    {
        var n = settings.ItemCount;
        _key = settings.Seed.PairsKey;
        _perVoter = settings.QuestionsPerVoter;
        _items = [.. Enumerable.Range(0, n)];
        _rounds = [.. Enumerable.Range(0, n % 2 == 0 ? n - 1 : n)];

        // A few rounds in their natural order would link the items only in a long chain.
        var random = Xoshiro.For(_key, Purpose.PollPairs);
        random.Shuffle<int>(_items);
        random.Shuffle<int>(_rounds);
    }

    /// <summary>The questions of a voter, who counts from 1. Their ids run on from those of the voter before.</summary>
    public Question[] Of(int voter)
    {
        var before = (voter - 1) * _perVoter;
        int[] places = [.. Enumerable.Range(before, _perVoter)];

        // Otherwise voters who stop early could all leave out the same pairs.
        var random = Xoshiro.For(_key, Purpose.PollPairs, voter);
        random.Shuffle<int>(places);

        var questions = new Question[_perVoter];
        for (var i = 0; i < questions.Length; i++)
        {
            var (one, other) = PairAt(places[i]);
            var id = before + i + 1;
            questions[i] = random.Below(2) == 0 ? new Question(id, one, other) : new Question(id, other, one);
        }

        return questions;
    }

    /// <summary>
    /// The circle method. A round pairs the seats that lie equally far to either side of one seat, whose own item meets
    /// the item outside the circle, or rests if there is none.
    /// </summary>
    private (int One, int Other) PairAt(int place)
    {
        var seats = _rounds.Length;
        var pairsInRound = _items.Length / 2;
        var middle = _rounds[place / pairsInRound % seats];
        var distance = (place % pairsInRound) + (_items.Length % 2);
        if (distance == 0)
            return (_items[middle], _items[seats]);
        return (_items[(middle + distance) % seats], _items[(middle - distance + seats) % seats]);
    }
}
