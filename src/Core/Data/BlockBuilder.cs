using System.Runtime.CompilerServices;

namespace DistributedSampler.Core.Data;

/// <summary>
/// Packs comparisons into a <see cref="Block"/>. It keeps no offsets for as long as all of them are pairs.
/// </summary>
/// <param name="capacity">How many comparisons to make room for.</param>
/// <param name="mentions">The sum of their sizes, if they may be more than pairs.</param>
internal sealed class BlockBuilder(int capacity = 16, int mentions = 0)
{
    private int[] _members = new int[Math.Max(mentions, 2 * Math.Max(1, capacity))];
    private int[]? _offsets;
    private int _length;

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddPair(int winner, int loser)
    {
        if (_offsets is not null || _length + 2 > _members.Length)
        {
            Add([winner, loser]);
            return;
        }

        _members[_length] = winner;
        _members[_length + 1] = loser;
        _length += 2;
        Count++;
    }

    public void Add(ReadOnlySpan<int> winnerFirst)
    {
        if (_offsets is null && winnerFirst.Length != 2)
        {
            _offsets = new int[Math.Max(Count + 2, mentions > 0 ? capacity + 1 : 0)];
            for (var i = 0; i <= Count; i++)
                _offsets[i] = 2 * i;
        }

        Reserve(ref _members, (long)_length + winnerFirst.Length);
        winnerFirst.CopyTo(_members.AsSpan(_length));
        _length += winnerFirst.Length;
        Count++;
        if (_offsets is not null)
        {
            Reserve(ref _offsets, Count + 1L);
            _offsets[Count] = _length;
        }
    }

    public void Add(Block block)
    {
        for (var i = 0; i < block.Count; i++)
            Add(block[i]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool EndsWith(ReadOnlySpan<int> row) =>
        Count > 0
        && _members[_length - 1] == row[^1]
        && row.SequenceEqual(_members.AsSpan((_offsets is null ? _length - 2 : _offsets[Count - 1]).._length));

    /// <summary>
    /// The comparisons added so far. The block shares the builder's memory, and later additions leave it as it is.
    /// </summary>
    public Block Build() =>
        _offsets is null
            ? Block.OfPairs(_members.AsMemory(0, _length))
            : Block.OfSets(_members.AsMemory(0, _length), _offsets.AsMemory(0, Count + 1));

    private static void Reserve(ref int[] array, long needed)
    {
        if (needed <= array.Length)
            return;
        if (needed > Array.MaxLength)
        {
            throw new InvalidInputException(
                $"The input has more than {Array.MaxLength:N0} item mentions, too many to hold. "
                    + "Give it as a table of counts, or pipe it to standard input."
            );
        }

        Array.Resize(ref array, (int)Math.Min(Array.MaxLength, Math.Max(needed, 2L * array.Length)));
    }
}
