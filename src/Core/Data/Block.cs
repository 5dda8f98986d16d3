using System.Runtime.CompilerServices;

namespace DistributedSampler.Core.Data;

/// <summary>Comparisons packed as item ids. Each comparison lists its winner first, then its losers.</summary>
internal sealed class Block
{
    private readonly ReadOnlyMemory<int> _members;
    private readonly ReadOnlyMemory<int> _offsets;

    private Block(ReadOnlyMemory<int> members, ReadOnlyMemory<int> offsets)
    {
        _members = members;
        _offsets = offsets;
        IsPairs = offsets.IsEmpty;
        Count = offsets.IsEmpty ? members.Length / 2 : offsets.Length - 1;
    }

    public static Block Empty { get; } = OfPairs(default);

    public int Count { get; }

    /// <summary>True when <see cref="Members"/> is winner, loser, winner, loser and so on.</summary>
    public bool IsPairs { get; }

    /// <summary>The members of all the comparisons, one after another.</summary>
    public ReadOnlySpan<int> Members => IsPairs ? _members.Span : _members.Span[_offsets.Span[0].._offsets.Span[Count]];

    public ReadOnlySpan<int> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            IsPairs ? _members.Span.Slice(2 * index, 2) : _members.Span[_offsets.Span[index].._offsets.Span[index + 1]];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SizeOf(int index) => IsPairs ? 2 : this[index].Length;

    public static Block OfPairs(ReadOnlyMemory<int> members) => new(members, default);

    /// <summary>Comparison i is <c>members[offsets[i]..offsets[i + 1]]</c>.</summary>
    public static Block OfSets(ReadOnlyMemory<int> members, ReadOnlyMemory<int> offsets) => new(members, offsets);

    /// <summary>A view that shares this block's memory.</summary>
    public Block Slice(int start, int count) =>
        IsPairs ? OfPairs(_members.Slice(2 * start, 2 * count)) : OfSets(_members, _offsets.Slice(start, count + 1));
}
