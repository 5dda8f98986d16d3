using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Text.Json;

namespace DistributedSampler.ServiceBenchmarks;

/// <summary>A node of the published program on loopback, ended with the benchmark.</summary>
internal sealed class Node : IDisposable
{
    private readonly Process _process;

    /// <param name="command">The program, perhaps behind taskset.</param>
    /// <param name="args">Options for serve.</param>
    public Node(string[] command, params string[] args)
    {
        var address = FreeAddress();
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri("http://" + address),
        };
        _process = Process.Start(
            new ProcessStartInfo(command[0], [.. command[1..], "serve", "--http", address, .. args])
            {
                RedirectStandardError = true,
            }
        )!;
        _process.BeginErrorReadLine();
    }

    public HttpClient Http { get; }

    public double Megabytes => Fresh().WorkingSet64 / 1e6;

    public double PeakMegabytes => Fresh().PeakWorkingSet64 / 1e6;

    public double CpuSeconds => Fresh().TotalProcessorTime.TotalSeconds;

    public static string FreeAddress()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return listener.LocalEndpoint.ToString()!;
    }

    public async Task Ready()
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 60; await Task.Delay(100))
        {
            var probe = Http.GetStringAsync("/readyz");
            await ((Task)probe).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (probe.IsCompletedSuccessfully)
                return;
        }

        throw new TimeoutException("The node did not become ready.");
    }

    public Task<JsonElement> Get(string path) => Http.GetFromJsonAsync<JsonElement>(path);

    /// <summary>Returns the run's route.</summary>
    public async Task<string> Start(object settings) =>
        (await Http.PostAsJsonAsync("/v1/runs", settings)).EnsureSuccessStatusCode().Headers.Location!.ToString();

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        Http.Dispose();
    }

    private Process Fresh()
    {
        _process.Refresh();
        return _process;
    }
}

/// <summary>A store that is removed afterwards.</summary>
internal sealed class Store : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("dsampler-").FullName;

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
