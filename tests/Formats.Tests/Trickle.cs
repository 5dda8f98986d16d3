using System.Text;

namespace DistributedSampler.Formats.Tests;

/// <summary>A stream that cannot seek and gives one chunk a read, as a pipe does. The chunks are asked for only when they are needed.</summary>
internal sealed class Trickle(IEnumerable<byte[]> chunks) : Stream
{
    private readonly IEnumerator<byte[]> _chunks = chunks.GetEnumerator();
    private ReadOnlyMemory<byte> _rest;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public static Trickle Of(IEnumerable<string> chunks) => new(chunks.Select(Encoding.UTF8.GetBytes));

    public override int Read(byte[] buffer, int offset, int count)
    {
        while (_rest.IsEmpty && _chunks.MoveNext())
            _rest = _chunks.Current;
        count = Math.Min(count, _rest.Length);
        _rest.Span[..count].CopyTo(buffer.AsSpan(offset));
        _rest = _rest[count..];
        return count;
    }

    public override void Flush() => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
