using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Methods.Asking;

/// <summary>Picks a pair with probability proportional to q(x, y) = (p(x) + p(y))², without listing the pairs.</summary>
internal sealed class PairPicker
{
    private readonly double[] _strengthSums;
    private readonly double[] _squareSums;
    private readonly double _squareShare;

    public PairPicker(double[] strengths)
    {
        _strengthSums = RunningSums(strengths);
        _squareSums = RunningSums(Array.ConvertAll(strengths, strength => strength * strength));

        // Over ordered pairs, q is twice p(x)² + p(x)·p(y). Each term is a product of two laws.
        var squares = _squareSums[^1] * strengths.Length;
        var products = _strengthSums[^1] * _strengthSums[^1];
        _squareShare = squares / (squares + products);
    }

    /// <summary>Two different items, each as likely to be first as the other.</summary>
    public (int First, int Second) Pick(ref Xoshiro random)
    {
        while (true)
        {
            var bySquare = random.NextUnit() < _squareShare;
            var x = Pick(bySquare ? _squareSums : _strengthSums, ref random);
            var y = bySquare ? random.Below(_squareSums.Length) : Pick(_strengthSums, ref random);
            if (x != y)
                return random.Below(2) == 0 ? (x, y) : (y, x);
        }
    }

    /// <summary>One item, in proportion to p.</summary>
    public int PickItem(double unit) => IndexAt(_strengthSums, unit);

    private static int Pick(double[] sums, ref Xoshiro random) => IndexAt(sums, random.NextUnit());

    private static int IndexAt(double[] sums, double unit)
    {
        var found = Array.BinarySearch(sums, unit * sums[^1]);
        return found < 0 ? ~found : found;
    }

    private static double[] RunningSums(double[] values)
    {
        var sums = new double[values.Length];
        var sum = 0.0;
        for (var i = 0; i < values.Length; i++)
        {
            sum += values[i];
            sums[i] = sum;
        }

        return sums;
    }
}
