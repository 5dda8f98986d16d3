using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Containers;

/// <summary>An input whose first bytes can be looked at, and whose waits can be announced and cancelled.</summary>
internal sealed class InputStream : ReadOnlyStream
{
    private readonly Stream _inner;
    private readonly Action? _beforeWait;
    private readonly InputStream? _packed;
    private readonly CancellationToken _cancel;
    private readonly byte[] _start = new byte[4];
    private int _startLength;
    private ReadOnlyMemory<byte> _unread;
    private Exception? _laterFault;
    private long _total;
    private bool _ended;
    private byte[]? _waitBuffer;

    public InputStream(Stream inner, Action beforeWait, CancellationToken cancel)
    {
        _inner = inner;
        _beforeWait = beforeWait;
        _cancel = cancel;
        ReadStart();
    }

    /// <summary>Reads what an unpacker makes of packed data, up to the limit on unpacked size.</summary>
    public InputStream(Stream unpacker, InputStream packed, CancellationToken cancel)
    {
        _inner = unpacker;
        _packed = packed;
        _cancel = cancel;
        ReadStart();
    }

    /// <summary>The first four bytes, or all there are. They are still to be read.</summary>
    public ReadOnlySpan<byte> Start => _start.AsSpan(0, _startLength);

    public bool IsUnpacked => _packed is not null;

    public override int Read(Span<byte> buffer)
    {
        if (_unread.IsEmpty)
            return _laterFault is null ? ReadInner(buffer) : throw _laterFault;
        var count = Math.Min(buffer.Length, _unread.Length);
        _unread.Span[..count].CopyTo(buffer);
        _unread = _unread[count..];
        return count;
    }

    /// <summary>As far as is known without reading on.</summary>
    public bool IsLongerThan(long bytes) => _total > bytes || (_inner.CanSeek && _inner.Length > bytes);

    /// <summary>Has the last bytes that were read come again, and then the fault that followed them, if any.</summary>
    public void PutBack(ReadOnlyMemory<byte> bytes, Exception? fault)
    {
        _unread = bytes;
        _laterFault = fault;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing && IsUnpacked)
            _inner.Dispose();
        base.Dispose(disposing);
    }

    private void ReadStart()
    {
        while (_startLength < _start.Length && !_ended)
            _startLength += ReadInner(_start.AsSpan(_startLength));
        _unread = _start.AsMemory(0, _startLength);
    }

    private int ReadInner(Span<byte> buffer)
    {
        _cancel.ThrowIfCancellationRequested();
        if (_ended || buffer.IsEmpty)
            return 0;
        int count;
        if (IsUnpacked)
            count = Unpack(buffer);
        else
            count = _inner.CanSeek ? _inner.Read(buffer) : Wait(buffer);
        _total += count;
        _ended = count == 0;
        return count;
    }

    private int Unpack(Span<byte> buffer)
    {
        InputLimits.CheckUnpackedSize(_total, _packed!._total);
        try
        {
            return _inner.Read(buffer);
        }
        catch (InvalidDataException error)
        {
            throw new BadInputException(
                new Fault("the gzip data is damaged or cut short.", "Get a fresh copy."),
                error
            );
        }
    }

    private int Wait(Span<byte> buffer)
    {
        _beforeWait!();
        if (!_cancel.CanBeCanceled)
            return _inner.Read(buffer);

        // A read from a pipe cannot be interrupted, only abandoned, so it must not write into a pooled buffer.
        _waitBuffer ??= new byte[1 << 16];
        var reading = _inner.ReadAsync(_waitBuffer, 0, Math.Min(buffer.Length, _waitBuffer.Length), _cancel);
        var count = reading.WaitAsync(_cancel).GetAwaiter().GetResult();
        _waitBuffer.AsSpan(0, count).CopyTo(buffer);
        return count;
    }
}
