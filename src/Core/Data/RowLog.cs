namespace DistributedSampler.Core.Data;

/// <summary>
/// Keeps all that a reader finds, at about four bytes a pair, so that it can be replayed once the item set is known.
/// </summary>
internal sealed class RowLog : IComparisonSink
{
    private const int PageBits = 20;
    private const int PageSize = 1 << PageBits;
    private const int MostPages = int.MaxValue >> PageBits;

    private readonly List<FullPage> _fullPages = [];
    private readonly int[] _members = new int[Limits.SetSize];
    private readonly int[] _places = new int[Limits.SetSize];
    private byte[] _page = new byte[PageSize];
    private int _length;

    private enum Kind
    {
        Choice,
        Ranking,
        TiedRanking,
        Tie,
    }

    /// <summary>Hears of a row that is not a tie. Its position finds it again.</summary>
    public delegate void DecidedRow(int position, ReadOnlySpan<int> members, double count);

    public long Skipped { get; private set; }

    public void AddPair(int winner, int loser, double count) => Write(Kind.Choice, [winner, loser], [], count);

    public void AddChoice(ReadOnlySpan<int> winnerFirst, double count) => Write(Kind.Choice, winnerFirst, [], count);

    public void AddRanking(ReadOnlySpan<int> bestFirst, double count) => Write(Kind.Ranking, bestFirst, [], count);

    public void AddTiedRanking(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count) =>
        Write(Kind.TiedRanking, bestFirst, places, count);

    public void AddTie(int first, int second, double count) => Write(Kind.Tie, [first, second], [], count);

    public void Skip(long count) => Skipped = long.CreateSaturating((Int128)Skipped + count);

    public void Flush() { }

    public void Replay(IComparisonSink sink)
    {
        for (var position = 0; MoveToRow(ref position); )
        {
            var members = Read(ref position, out var kind, out var count);
            if (kind == Kind.Choice && members.Length == 2)
                sink.AddPair(members[0], members[1], count);
            else if (kind == Kind.Choice)
                sink.AddChoice(members, count);
            else if (kind == Kind.Ranking)
                sink.AddRanking(members, count);
            else if (kind == Kind.TiedRanking)
                sink.AddTiedRanking(members, _places.AsSpan(0, members.Length), count);
            else
                sink.AddTie(members[0], members[1], count);
        }

        sink.Skip(Skipped);
    }

    public void ForEachDecided(DecidedRow visit)
    {
        for (var position = 0; MoveToRow(ref position); )
        {
            var start = position;
            var members = Read(ref position, out var kind, out var count);
            if (kind != Kind.Tie)
                visit(start, members, count);
        }
    }

    public ReadOnlySpan<int> MembersAt(int position, out double count) => Read(ref position, out _, out count);

    private bool MoveToRow(ref int position)
    {
        var page = position >> PageBits;
        if (page < _fullPages.Count && (position & (PageSize - 1)) == _fullPages[page].Length)
        {
            page++;
            position = page << PageBits;
        }

        return page < _fullPages.Count || (position & (PageSize - 1)) < _length;
    }

    /// <summary>
    /// A row is its size, kind and whether it has a count; the count; its members; and any places. All but the count
    /// take 7 bits a byte.
    /// </summary>
    private void Write(Kind kind, ReadOnlySpan<int> members, ReadOnlySpan<int> places, double count)
    {
        var mostBytes = 16 + (10 * members.Length);
        if (_length + mostBytes >= PageSize)
            TurnPage();
        Write((members.Length << 3) | ((int)kind << 1) | (count == 1 ? 0 : 1));
        if (count != 1)
        {
            BitConverter.TryWriteBytes(_page.AsSpan(_length), count);
            _length += sizeof(double);
        }

        foreach (var member in members)
            Write(member);
        foreach (var place in places)
            Write(place);
    }

    private void TurnPage()
    {
        if (_fullPages.Count + 1 == MostPages)
        {
            throw new InvalidInputException(
                "The input has too many rows to hold in memory. Give it as a table of counts, "
                    + "or pipe it to standard input."
            );
        }

        _fullPages.Add(new FullPage(_page, _length));
        _page = new byte[PageSize];
        _length = 0;
    }

    private void Write(int number)
    {
        for (; number >= 0x80; number >>= 7)
            _page[_length++] = (byte)(number | 0x80);
        _page[_length++] = (byte)number;
    }

    private ReadOnlySpan<int> Read(scoped ref int position, out Kind kind, out double count)
    {
        var page = position >> PageBits < _fullPages.Count ? _fullPages[position >> PageBits].Bytes : _page;
        var at = position & (PageSize - 1);
        var head = ReadNumber(page, ref at);
        var size = head >> 3;
        kind = (Kind)((head >> 1) & 3);
        count = (head & 1) == 0 ? 1 : BitConverter.ToDouble(page, at);
        at += (head & 1) * sizeof(double);
        for (var i = 0; i < size; i++)
            _members[i] = ReadNumber(page, ref at);
        for (var i = 0; kind == Kind.TiedRanking && i < size; i++)
            _places[i] = ReadNumber(page, ref at);
        position = (position & -PageSize) | at;
        return _members.AsSpan(0, size);
    }

    private static int ReadNumber(byte[] page, ref int at)
    {
        var number = 0;
        for (var shift = 0; ; shift += 7)
        {
            var next = page[at++];
            number |= (next & 0x7F) << shift;
            if (next < 0x80)
                return number;
        }
    }

    /// <summary>A class, since a list of tuples is not compiled ahead of time and every row reads this one.</summary>
    private sealed record FullPage(byte[] Bytes, int Length);
}
