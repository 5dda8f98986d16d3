using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Parquet.Meta;

namespace DistributedSampler.Formats.Containers;

/// <summary>
/// A file as Parquet.Net may safely read it. That library takes the end of a stream for one more byte of a number, and
/// so never ends on some damaged files. Here the end is an error.
/// </summary>
internal sealed class ParquetStream(Stream file) : ReadOnlyStream
{
    private const string ThriftReader = "Parquet.Meta.Proto.ThriftCompactProtocolReader, Parquet";
    private const int TailLength = 8;

    public override bool CanSeek => true;

    public override long Length => file.Length;

    public override long Position
    {
        get => file.Position;
        set => file.Position = value;
    }

    /// <summary>
    /// The library parses the footer from a copy of its own, out of this stream's reach, so its parser is tried here
    /// first.
    /// </summary>
    public void CheckFooter()
    {
        Span<byte> tail = stackalloc byte[TailLength];
        var end = Seek(-TailLength, SeekOrigin.End);
        ReadExactly(tail);
        if (!tail.EndsWith("PAR1"u8))
            throw new InvalidDataException("It is cut short.");
        Position = end - BinaryPrimitives.ReadUInt32LittleEndian(tail);
        ReadFooter(null, NewThriftReader(this));
        if (Position > end)
            throw new InvalidDataException("Its footer has no end.");
    }

    public override int ReadByte()
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        var next = file.ReadByte();
        if (next < 0)
            throw new EndOfStreamException();
        return next;
    }

    public override int Read(Span<byte> buffer) => file.Read(buffer);

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        Task.FromResult(Read(buffer, offset, count));

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        new(Read(buffer.Span));

    public override long Seek(long offset, SeekOrigin origin) => file.Seek(offset, origin);

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    [return: UnsafeAccessorType(ThriftReader)]
    private static extern object NewThriftReader(Stream stream);

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "Read")]
    private static extern FileMetaData ReadFooter(FileMetaData? type, [UnsafeAccessorType(ThriftReader)] object reader);
}
