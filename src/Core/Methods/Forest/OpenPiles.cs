using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace DistributedSampler.Core.Methods.Forest;

/// <summary>Piles that are being dealt. Each has room for a card from every comparison that its item lost.</summary>
/// <param name="cards">All the piles.</param>
/// <param name="ends">Where each pile's next card goes.</param>
internal readonly struct OpenPiles(int[] cards, int[] ends)
{
    /// <summary>The card is always written, and then stays or not. A branch on a coin could not be predicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void Add(int winner, int loser, bool stays = true)
    {
        ref var end = ref ends.At(loser);
        var place = end;
        ref var card = ref cards.At(place);
        card = winner;
        end = place + Unsafe.BitCast<bool, byte>(stays);

        // There are more piles than the processor would think to fetch ahead for.
        if (Sse.IsSupported)
            Sse.Prefetch0((int*)Unsafe.AsPointer(ref card) + 16);
    }
}
