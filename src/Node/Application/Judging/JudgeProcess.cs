using System.ComponentModel;
using System.Diagnostics;
using System.IO.Pipes;
using System.Runtime.InteropServices;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Node.Application.Judging;

/// <summary>
/// A user's command as a child process, with pipes that never block, and an end that leaves nothing running.
/// </summary>
internal sealed class JudgeProcess : IDisposable
{
    private const int KillSignal = 9;
    private const int TerminateSignal = 15;
    private const short Readable = 1;

    /// <summary>
    /// Runs in a process group of its own. The loop in the background ends that group if this program is killed
    /// outright. The command is an argument, so that nothing is spliced into the script.
    /// </summary>
    private const string GroupScript = """
        (trap '' TERM; while kill -0 "$PPID"; do sleep 1; done; kill -KILL 0) </dev/null >/dev/null 2>&1 &
        exec /bin/sh -c "$1"
        """;

    private static readonly TimeSpan TimeToEnd = TimeSpan.FromMilliseconds(500);

    private readonly Process _process;
    private readonly bool _hasOwnGroup;
    private readonly Stream _input;
    private readonly Stream _output;
    private readonly byte[] _buffer = new byte[1 << 16];
    private Task _writing = Task.CompletedTask;
    private Task<int>? _reading;
    private long _unsent;

    /// <param name="command">A line for the system's shell. Its stderr is the program's own.</param>
    public JudgeProcess(string command)
    {
        var start = StartInfo(command, out _hasOwnGroup);
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        try
        {
            _process = Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new Fault($"The judge cannot be started: {error.Message}").ToException(error);
        }

        _input = _process.StandardInput.BaseStream;
        _output = _process.StandardOutput.BaseStream;
    }

    /// <summary>How many bytes wait for room in the pipe.</summary>
    public long Unsent => Interlocked.Read(ref _unsent);

    /// <summary>A write has found the other end closed.</summary>
    public bool HasClosedInput { get; private set; }

    /// <summary>Null if it is still running after the wait.</summary>
    public int? ExitCode(TimeSpan wait) => _process.WaitForExit(wait) ? _process.ExitCode : null;

    /// <summary>Writes at once if the pipe has room, and otherwise in the background, in order.</summary>
    public void Send(byte[] bytes)
    {
        Interlocked.Add(ref _unsent, bytes.Length);
        _writing = WriteAfter(_writing, bytes);
    }

    public void CloseInput() => _writing = CloseAfter(_writing);

    /// <summary>False if nothing came in time. The bytes last until the next call, and are empty at the end.</summary>
    public bool TryRead(TimeSpan wait, out ReadOnlySpan<byte> bytes)
    {
        var count =
            _output is PipeStream pipe && !OperatingSystem.IsWindows()
                ? ReadWhenReady(pipe, wait)
                : ReadInBackground(wait);
        bytes = _buffer.AsSpan(0, count ?? 0);
        return count is not null;
    }

    public void Dispose()
    {
        if (_hasOwnGroup)
        {
            _ = Kill(-_process.Id, TerminateSignal);
            _process.WaitForExit(TimeToEnd);
        }

        // The tree comes first: it finds the descendants that left the group, but only while their parents live.
        _process.Kill(entireProcessTree: true);
        if (_hasOwnGroup)
            _ = Kill(-_process.Id, KillSignal);
        _process.WaitForExit(TimeToEnd);
        _process.Dispose();
    }

    private static ProcessStartInfo StartInfo(string command, out bool hasOwnGroup)
    {
        // A group also keeps Ctrl-C from the judge, which can then give the answers that it is working on.
        var setsid = Array.Find(["/usr/bin/setsid", "/bin/setsid"], File.Exists);
        hasOwnGroup = setsid is not null;
        if (OperatingSystem.IsWindows())
            return new ProcessStartInfo("cmd.exe", $"/d /s /c \"{command}\"");
        return setsid is null
            ? new ProcessStartInfo("/bin/sh", ["-c", command])
            : new ProcessStartInfo(setsid, ["/bin/sh", "-c", GroupScript, "judge", command]);
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int processId, int signal);

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    /// <summary>
    /// An asynchronous read would pass each answer through two more threads, which is slower than the judge.
    /// </summary>
    private int? ReadWhenReady(PipeStream pipe, TimeSpan wait)
    {
        var request = new PollRequest((int)pipe.SafePipeHandle.DangerousGetHandle(), Readable, 0);
        return Poll(ref request, 1, (int)Math.Ceiling(wait.TotalMilliseconds)) > 0 ? pipe.Read(_buffer) : null;
    }

    private int? ReadInBackground(TimeSpan wait)
    {
        var reading = _reading ?? _output.ReadAsync(_buffer).AsTask();
        var hasRead = reading.Wait(wait);
        _reading = hasRead ? null : reading;
        return hasRead ? reading.Result : null;
    }

    private async Task WriteAfter(Task earlier, byte[] bytes)
    {
        await earlier;
        try
        {
            await _input.WriteAsync(bytes);
            await _input.FlushAsync();
        }
        catch (IOException)
        {
            HasClosedInput = true;
        }

        Interlocked.Add(ref _unsent, -bytes.Length);
    }

    private async Task CloseAfter(Task earlier)
    {
        await earlier;
        await _input.DisposeAsync();
    }

    private readonly record struct PollRequest(int Descriptor, short Events, short ReturnedEvents);
}
