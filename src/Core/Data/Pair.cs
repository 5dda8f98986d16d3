using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DistributedSampler.Core.Data;

/// <summary>A comparison of two items, laid out as in a block of pairs.</summary>
internal readonly record struct Pair(int Winner, int Loser)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Pair> All(ReadOnlySpan<int> members) => MemoryMarshal.Cast<int, Pair>(members);
}
