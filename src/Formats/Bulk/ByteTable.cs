using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace DistributedSampler.Formats.Bulk;

/// <summary>
/// Finds numbers by short runs of bytes, or by pairs of numbers. One thread adds, while any others look; they may miss
/// what was just added.
/// </summary>
internal sealed class ByteTable
{
    public const int Missing = -1;

    /// <summary>So many bytes from a key's start are read, however short it is, so its array must have them.</summary>
    public const int ShortKey = 16;

    private const int CacheLine = 64;

    /// <summary>While the table fits in the cache, empty slots cost less than collisions.</summary>
    private const int MostSparseSlots = 1 << 15;

    // Drawn afresh, so that no file can be made to collide.
    private readonly ulong _lowSecret = (ulong)Random.Shared.NextInt64() | 1;
    private readonly ulong _highSecret = (ulong)Random.Shared.NextInt64() | 1;

    private Slot[] _slots = new Slot[64];

    public int Count { get; private set; }

    /// <summary>Whether a look is likely to wait for memory, unless <see cref="Prefetch"/> went ahead of it.</summary>
    public bool IsLarge => _slots.Length > MostSparseSlots;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ReadOnlySpan<byte> key)
    {
        if (key.Length > ShortKey)
            return FindLong(key);
        var (low, high) = Words(key);
        return Find(low, high, key.Length + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void Prefetch(ReadOnlySpan<byte> key)
    {
        if (!Sse.IsSupported)
            return;
        var (low, high) = key.Length > ShortKey ? (Digest(key), 0) : Words(key);
        var slots = _slots;
        var slot = (byte*)Unsafe.AsPointer(ref slots[FirstSlot(low, high) & (slots.Length - 1)]);
        Sse.Prefetch0(slot);
        Sse.Prefetch0(slot + CacheLine);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(int first, int second) => Find((uint)first, (uint)second, size: 1);

    public void Add(ReadOnlySpan<byte> key, int value)
    {
        var isLong = key.Length > ShortKey;
        var (low, high) = isLong ? (Digest(key), 0) : Words(key);
        Add(new Slot(low, high, isLong ? key.ToArray() : null, key.Length + 1, value));
    }

    public void Add(int first, int second, int value) => Add(new Slot((uint)first, (uint)second, null, 1, value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong Low, ulong High) Words(ReadOnlySpan<byte> key)
    {
        var isInKey = Vector128.LessThan(Vector128<sbyte>.Indices, Vector128.Create((sbyte)key.Length));
        var words = (Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(key)) & isInKey.AsByte()).AsUInt64();
        return (words[0], words[1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Word(ReadOnlySpan<byte> bytes, int at) => MemoryMarshal.Read<ulong>(bytes.Slice(at, 8));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Hash(ulong low, ulong high)
    {
        var top = Math.BigMul(low ^ _lowSecret, high ^ _highSecret, out var bottom);
        return top ^ bottom;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstSlot(ulong low, ulong high)
    {
        var sum = (low * _lowSecret) + (high * _highSecret);
        return (int)(((sum ^ (sum >> 32)) * 0x9E3779B97F4A7C15) >> 33);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Digest(ReadOnlySpan<byte> key)
    {
        var last = key.Length - ShortKey;
        var digest = Hash(Word(key, last), Word(key, last + 8));
        for (var at = 0; at < last; at += ShortKey)
            digest = Hash(Word(key, at), Word(key, at + 8) ^ digest);
        return digest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(ulong low, ulong high, int size)
    {
        var slots = Volatile.Read(ref _slots);
        for (var at = FirstSlot(low, high); ; at++)
        {
            ref var slot = ref slots[at & (slots.Length - 1)];
            var slotSize = Volatile.Read(ref slot.Size);
            if (slotSize == size && slot.Low == low && slot.High == high)
                return slot.Value;
            if (slotSize == 0)
                return Missing;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindLong(ReadOnlySpan<byte> key)
    {
        var digest = Digest(key);
        var slots = Volatile.Read(ref _slots);
        for (var at = FirstSlot(digest, 0); ; at++)
        {
            ref var slot = ref slots[at & (slots.Length - 1)];
            if (Volatile.Read(ref slot.Size) == 0)
                return Missing;
            if (slot.Low == digest && key.SequenceEqual(slot.LongKey))
                return slot.Value;
        }
    }

    private void Add(Slot slot)
    {
        Count++;
        var slotsForEach = _slots.Length < MostSparseSlots ? 16 : 2;
        if (Count * slotsForEach > _slots.Length)
        {
            var larger = new Slot[2 * _slots.Length];
            foreach (var old in _slots)
            {
                if (old.Size != 0)
                    Place(old, larger);
            }

            Volatile.Write(ref _slots, larger);
        }

        Place(slot, _slots);
    }

    private void Place(Slot slot, Slot[] slots)
    {
        var at = FirstSlot(slot.Low, slot.High) & (slots.Length - 1);
        while (slots[at].Size != 0)
            at = (at + 1) & (slots.Length - 1);

        // The size comes last, since it tells other threads that the slot is filled.
        slots[at] = slot with { Size = 0 };
        Volatile.Write(ref slots[at].Size, slot.Size);
    }

    /// <summary>A short key itself, or a long one with its digest. The size is one more than its length.</summary>
    private struct Slot(ulong low, ulong high, byte[]? longKey, int size, int value)
    {
        public readonly ulong Low = low;
        public readonly ulong High = high;
        public readonly byte[]? LongKey = longKey;
        public readonly int Value = value;
        public int Size = size;
    }
}
