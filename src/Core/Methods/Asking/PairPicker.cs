using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Methods.Asking;

/// <summary>Picks a pair in proportion to its rate, without listing the pairs.</summary>
internal sealed class PairPicker
{
    private readonly int _itemCount;
    private readonly ItemPicker _a;
    private readonly ItemPicker _b;
    private readonly ItemPicker _c;
    private readonly double _shareOfA;

    public PairPicker(PairRates rates)
    {
        _itemCount = rates.A.Length;
        _a = new ItemPicker(rates.A);
        _b = new ItemPicker(rates.B);
        _c = new ItemPicker(rates.C);

        // Take x and y by A(x) + B(x)·C(y), in each term of which they are independent, and then forget their order.
        var totalOfA = _a.Total * _itemCount;
        _shareOfA = totalOfA / (totalOfA + (_b.Total * _c.Total));
    }

    /// <summary>Two different items, each as likely to be first as the other.</summary>
    public (int First, int Second) Pick(ref Xoshiro random)
    {
        while (true)
        {
            var byA = random.NextUnit() < _shareOfA;
            var x = (byA ? _a : _b).Pick(random.NextUnit());
            var y = byA ? random.Below(_itemCount) : _c.Pick(random.NextUnit());
            if (x != y)
                return random.Below(2) == 0 ? (x, y) : (y, x);
        }
    }
}
