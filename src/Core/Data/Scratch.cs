using System.Buffers;

namespace DistributedSampler.Core.Data;

/// <summary>
/// Arrays on loan for one block. Fresh memory of that size costs more in page faults than a kernel takes to run.
/// </summary>
internal sealed class Scratch : IDisposable
{
    private readonly List<int[]> _rented = [];

    /// <summary>At least so many integers, with arbitrary values, until this is disposed.</summary>
    public int[] Rent(int length)
    {
        _rented.Add(ArrayPool<int>.Shared.Rent(length));
        return _rented[^1];
    }

    public void Dispose()
    {
        foreach (var array in _rented)
            ArrayPool<int>.Shared.Return(array);
        _rented.Clear();
    }
}
