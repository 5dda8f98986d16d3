using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace DistributedSampler.Node.Tests.Servers;

/// <summary>A process that a test starts, may kill and start again, and always ends.</summary>
internal class ServerProcess(ProcessStartInfo start) : IDisposable
{
    // Below the range from which the system deals out ports, so that no client takes the port of a server that is
    // restarting.
    private static int s_lastPort = 10_000 + (Environment.ProcessId % 40 * 500);

    private readonly StringBuilder _log = new();
    private Process? _process;

    public int Id => _process!.Id;

    public bool IsRunning => _process is { HasExited: false };

    /// <summary>All that the process has written, in this life and earlier ones.</summary>
    public string Log
    {
        get
        {
            lock (_log)
                return _log.ToString();
        }
    }

    public static int FreePort()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref s_lastPort);
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, port);
                listener.Start();
                return port;
            }
            catch (SocketException)
            {
                // Somebody else has it.
            }
        }
    }

    public void Start()
    {
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        _process?.Dispose();
        _process = Process.Start(start)!;
        _process.OutputDataReceived += Record;
        _process.ErrorDataReceived += Record;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    /// <summary>As kill -9.</summary>
    public void Kill()
    {
        _process?.Kill(entireProcessTree: true);
        _process?.WaitForExit();
    }

    public void Signal(string signal) => Signal(Id, signal);

    public static void Signal(int processId, string signal)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{signal} {processId}"]);
        kill.WaitForExit();
    }

    public async Task<int> Exited()
    {
        await _process!.WaitForExitAsync().WaitAsync(Wait.Patience);
        return _process.ExitCode;
    }

    public virtual void Dispose()
    {
        Kill();
        _process?.Dispose();
        _process = null;
    }

    private void Record(object sender, DataReceivedEventArgs line)
    {
        lock (_log)
            _log.AppendLine(line.Data);
    }
}
