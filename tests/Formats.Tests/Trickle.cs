using System.Text;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Tests;

/// <summary>A stream that gives one chunk a read, as a pipe does, and asks for each only when it is needed.</summary>
internal sealed class Trickle(IEnumerable<byte[]> chunks) : ReadOnlyStream
{
    private readonly IEnumerator<byte[]> _chunks = chunks.GetEnumerator();
    private ReadOnlyMemory<byte> _rest;

    public static Trickle Of(IEnumerable<string> chunks) => new(chunks.Select(Encoding.UTF8.GetBytes));

    public override int Read(Span<byte> buffer)
    {
        while (_rest.IsEmpty && _chunks.MoveNext())
            _rest = _chunks.Current;
        var count = Math.Min(buffer.Length, _rest.Length);
        _rest.Span[..count].CopyTo(buffer);
        _rest = _rest[count..];
        return count;
    }
}
