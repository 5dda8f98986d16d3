using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace DistributedSampler.Core.Methods.Forest;

/// <summary>
/// How far one item's pile has been read. Its cards lie in one array, and their order among the stop cards in another,
/// with a bit for each: 1 for a card and 0 for a stop card. So a walk passes a run of stop cards in one step.
/// </summary>
internal struct Pile(int top, int place, int slot)
{
    /// <summary>The longest run of stop cards that one read of the bits can show.</summary>
    public const int Sight = 56;

    // It is kept at hand, so that a walk never waits for memory.
    private int _top = top;
    private int _place = place;
    private int _slot = slot;

    /// <summary>The stop cards above the next card, or <see cref="Sight"/> if there are more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int StopsOnTop(byte[] slots)
    {
        var bits = Unsafe.ReadUnaligned<ulong>(ref slots.At(_slot >> 3));
        bits = BitConverter.IsLittleEndian ? bits : BinaryPrimitives.ReverseEndianness(bits);
        return BitOperations.TrailingZeroCount((bits >> (_slot & 7)) | (1UL << Sight));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pass(int stops) => _slot += stops;

    /// <summary>Takes the next card, and the stop cards above it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Draw(int[] cards, int stops)
    {
        var card = _top;
        _top = cards.At(++_place);
        _slot += stops + 1;
        return card;
    }
}
