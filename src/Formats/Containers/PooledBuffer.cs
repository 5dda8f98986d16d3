using System.Buffers;

namespace DistributedSampler.Formats.Containers;

/// <summary>A queue in one pooled array: data is added at the end and consumed from the start.</summary>
internal sealed class PooledBuffer<T> : IDisposable
{
    private T[] _array = [];
    private int _start;

    public int Length { get; private set; }

    public Span<T> Span => _array.AsSpan(_start, Length);

    public Memory<T> Memory => _array.AsMemory(_start, Length);

    /// <summary>At least so many free places after the data. <see cref="Advance"/> makes them part of it.</summary>
    public Span<T> Reserve(int count)
    {
        if (_start + Length + count > _array.Length)
        {
            var fits = Length + count <= _array.Length;
            var target = fits ? _array : ArrayPool<T>.Shared.Rent(Math.Max(256, Length + count));
            Span.CopyTo(target);
            if (!fits)
                ArrayPool<T>.Shared.Return(_array);
            _array = target;
            _start = 0;
        }

        return _array.AsSpan(_start + Length);
    }

    public void Advance(int count) => Length += count;

    public void Append(ReadOnlySpan<T> data)
    {
        data.CopyTo(Reserve(data.Length));
        Length += data.Length;
    }

    public void Consume(int count)
    {
        Length -= count;
        _start = Length == 0 ? 0 : _start + count;
    }

    public void Dispose()
    {
        ArrayPool<T>.Shared.Return(_array);
        _array = [];
        _start = 0;
        Length = 0;
    }
}
