namespace DistributedSampler.Core.Data;

/// <summary>
/// Renumbers items and leaves some out. What remains follows the model on the remaining items: a removed item is
/// dropped from rankings and from the losers of a set, and a set that it won is skipped.
/// </summary>
/// <param name="newIds">The new id of each item. One that is negative, or past the end, is left out.</param>
/// <param name="sink">Receives what remains.</param>
internal sealed class ItemFilter(int[] newIds, IComparisonSink sink) : IComparisonSink
{
    private readonly int[] _members = new int[Math.Min(newIds.Length, Limits.SetSize)];
    private readonly int[] _places = new int[Math.Min(newIds.Length, Limits.SetSize)];

    /// <summary>
    /// The kept names in ordinal order, and the ids that go with them. An order of first appearance would tell who won
    /// the first rows.
    /// </summary>
    public static (string[] Items, int[] NewIds) Sort(ItemNames names, bool[] kept)
    {
        var oldIds = Enumerable.Range(0, names.Count).Where(id => kept[id]).ToArray();
        var items = Array.ConvertAll(oldIds, id => names[id]);
        Array.Sort(items, oldIds, StringComparer.Ordinal);
        var newIds = new int[names.Count];
        Array.Fill(newIds, -1);
        for (var id = 0; id < oldIds.Length; id++)
            newIds[oldIds[id]] = id;
        return (items, newIds);
    }

    public void AddPair(int winner, int loser, double count)
    {
        if (AreKept(winner, loser))
            sink.AddPair(newIds[winner], newIds[loser], count);
        else
            Exclude(count);
    }

    public void AddChoice(ReadOnlySpan<int> winnerFirst, double count)
    {
        var size = NewId(winnerFirst[0]) < 0 ? 0 : Keep(winnerFirst, []);
        if (size > 2)
            sink.AddChoice(_members.AsSpan(0, size), count);
        else
            AddSmall(size, count);
    }

    public void AddRanking(ReadOnlySpan<int> bestFirst, double count)
    {
        var size = Keep(bestFirst, []);
        if (size > 2)
            sink.AddRanking(_members.AsSpan(0, size), count);
        else
            AddSmall(size, count);
    }

    public void AddTiedRanking(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count)
    {
        // It stays a tied ranking even if its ties are gone: whether they are depends on the results, and so must not
        // decide how it is sampled.
        var size = Keep(bestFirst, places);
        if (size > 2)
            sink.AddTiedRanking(_members.AsSpan(0, size), _places.AsSpan(0, size), count);
        else if (size == 2 && _places[0] == _places[1])
            sink.AddTie(_members[0], _members[1], count);
        else
            AddSmall(size, count);
    }

    public void AddTie(int first, int second, double count)
    {
        if (AreKept(first, second))
            sink.AddTie(newIds[first], newIds[second], count);
        else
            Exclude(count);
    }

    public void Skip(long count) => sink.Skip(count);

    public void Flush() => sink.Flush();

    private int NewId(int id) => id < newIds.Length ? newIds[id] : -1;

    private bool AreKept(int one, int other) => NewId(one) >= 0 && NewId(other) >= 0;

    private void Exclude(double count) => sink.Skip((long)Math.Ceiling(count));

    private void AddSmall(int size, double count)
    {
        if (size == 2)
            sink.AddPair(_members[0], _members[1], count);
        else
            Exclude(count);
    }

    private int Keep(ReadOnlySpan<int> members, ReadOnlySpan<int> places)
    {
        var size = 0;
        for (var i = 0; i < members.Length; i++)
        {
            if (NewId(members[i]) < 0)
                continue;
            _places[size] = places.IsEmpty ? i : places[i];
            _members[size++] = newIds[members[i]];
        }

        return size;
    }
}
