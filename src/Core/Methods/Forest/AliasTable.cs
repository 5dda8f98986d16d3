using System.Runtime.CompilerServices;

namespace DistributedSampler.Core.Methods.Forest;

/// <summary>
/// Picks an index with probability proportional to its weight, in constant time, by Walker's alias method.
/// </summary>
internal sealed class AliasTable
{
    private readonly double[] _kept;
    private readonly int[] _alias;

    public AliasTable(double[] weights)
    {
        var scale = weights.Length / weights.Sum();
        _kept = Array.ConvertAll(weights, weight => weight * scale);
        _alias = [.. Enumerable.Range(0, weights.Length)];
        var light = new Stack<int>(_alias.Where(index => _kept[index] < 1));
        var heavy = new Stack<int>(_alias.Where(index => _kept[index] >= 1));
        while (light.TryPop(out var index) && heavy.TryPop(out var donor))
        {
            _alias[index] = donor;
            _kept[donor] -= 1 - _kept[index];
            var stack = _kept[donor] < 1 ? light : heavy;
            stack.Push(donor);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Pick<TDealer>(ref TDealer dealer)
        where TDealer : IDealer
    {
        var index = dealer.Below(_kept.Length);
        var alias = _alias[index];
        var keeps = Unsafe.BitCast<bool, byte>(dealer.Chance(_kept[index], 1));
        return alias + ((index - alias) * keeps);
    }
}
