using System.Text;
using DistributedSampler.Node.Application;
using Microsoft.Win32.SafeHandles;

namespace DistributedSampler.Node.Cli;

/// <summary>
/// Standard output that tells when its reader has gone. The console's own stream hides that, and would be written to
/// for ever.
/// </summary>
internal sealed class StandardOutput : Stream
{
    private const int BrokenPipe = 32;
    private const int ConnectionReset = 104;

    private readonly Stream _inner = OpenInner();
    private bool _failed;

    /// <summary>On Windows, a file counts as a pipe.</summary>
    public static bool IsPipe
    {
        get
        {
            if (OperatingSystem.IsWindows())
                return Console.IsOutputRedirected;
            using var stream = OpenInner();
            return stream is FileStream;
        }
    }

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>
    /// Buffered UTF-8 text. The first write that finds the pipe closed throws <see cref="OutputClosedException"/>.
    /// Later ones do nothing, so the writer can still be disposed.
    /// </summary>
    public static StreamWriter Open() =>
        new(new StandardOutput(), new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), 1 << 14) { NewLine = "\n" };

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            if (!_failed)
                _inner.Write(buffer);
        }
        catch (IOException error)
        {
            _failed = true;
            throw error.HResult is BrokenPipe or ConnectionReset
                ? new OutputClosedException()
                : new IOException($"cannot write the output: {error.Message}", error);
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() { }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            _inner.Dispose();
        base.Dispose(disposing);
    }

    private static Stream OpenInner()
    {
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected)
            return Console.OpenStandardOutput();
        var pipe = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        if (!pipe.CanSeek)
            return pipe;

        // In a file a FileStream keeps a position of its own, and would overwrite what others put there.
        pipe.Dispose();
        return Console.OpenStandardOutput();
    }
}
