using System.Collections;

namespace DistributedSampler.Core.Leaderboards;

/// <summary>A list that holds nothing, and makes each element when it is read.</summary>
internal sealed class ComputedList<T>(int count, Func<int, T> elementAt) : IReadOnlyList<T>
{
    public int Count => count;

    public T this[int index] => elementAt(index);

    public IEnumerator<T> GetEnumerator() => Enumerable.Range(0, count).Select(elementAt).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
