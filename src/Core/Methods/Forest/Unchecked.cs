using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DistributedSampler.Core.Methods.Forest;

/// <summary>
/// Indexing for the kernel's innermost loops, without the checks of bounds. Every index there
/// follows from a block's ids, which <see cref="Piles.Deal"/> checks once.
/// </summary>
internal static class Unchecked
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this T[] array, int index)
    {
        Debug.Assert((uint)index < array.Length);
        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (uint)index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this Span<T> span, int index)
    {
        Debug.Assert((uint)index < span.Length);
        return ref Unsafe.Add(ref MemoryMarshal.GetReference(span), (uint)index);
    }
}
