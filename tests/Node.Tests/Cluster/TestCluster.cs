using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using DistributedSampler.Node.Tests.Servers;

namespace DistributedSampler.Node.Tests.Cluster;

/// <summary>Several nodes fill the machine, so these tests run alone.</summary>
[CollectionDefinition(nameof(Alone), DisableParallelization = true)]
public sealed class Alone;

/// <summary>Real nodes with one worker each, named by their cluster addresses.</summary>
internal sealed class TestCluster(IReadOnlyList<string> addresses, Credentials? credentials = null) : IDisposable
{
    private readonly List<NodeProcess> _nodes = [];

    public IReadOnlyList<NodeProcess> Nodes => _nodes;

    public string Logs => string.Concat(_nodes.Select(EndOfLog));

    public static string[] OnLoopback(int nodes) =>
        [.. Enumerable.Range(0, nodes).Select(_ => $"127.0.0.1:{ServerProcess.FreePort()}")];

    /// <summary>The sum of a metric's series, or of those of one run.</summary>
    public static async Task<double> Metric(NodeProcess node, string name, string run = "")
    {
        var page = await node.Http.GetStringAsync("/metrics");
        return page.Split('\n')
            .Where(line => line.StartsWith(name, StringComparison.Ordinal))
            .Where(line => line.Contains(run, StringComparison.Ordinal))
            .Sum(ValueOf);
    }

    public string AddressOf(NodeProcess node) => addresses[_nodes.IndexOf(node)];

    public NodeProcess[] Without(NodeProcess node) => [.. _nodes.Where(other => other != node)];

    /// <summary>Starts the node that has the next address.</summary>
    public NodeProcess Add(string state, Action<ProcessStartInfo>? adjust = null, HttpMessageHandler? handler = null)
    {
        var http = $"127.0.0.1:{ServerProcess.FreePort()}";
        var start = Dsampler.StartInfo([
            "serve",
            "--http",
            http,
            "--listen",
            addresses[_nodes.Count],
            "--workers",
            "1",
            .. addresses.SelectMany(address => (string[])["--join", address]),
            .. credentials?.Flags ?? [],
        ]);
        start.Environment["DSAMPLER_STATE"] = state;
        adjust?.Invoke(start);

        var node = new NodeProcess(start, "http://" + http, handler);
        node.Http.DefaultRequestHeaders.Authorization = credentials?.Bearer;
        _nodes.Add(node);
        node.Start();
        return node;
    }

    public Task Until(Func<Task<bool>> condition, string what) => Wait.Until(condition, () => $"{what}. {Logs}");

    /// <summary>
    /// Waits until these nodes, or all if none is given, are ready and see each other and nobody else.
    /// </summary>
    public async Task Formed(params NodeProcess[] nodes)
    {
        nodes = nodes.Length > 0 ? nodes : [.. _nodes];
        var expected = nodes.Select(node => $"{AddressOf(node)} up").Order().ToList();
        async Task<bool> SeesExpected(NodeProcess node)
        {
            var view = await node.Get("/v1/cluster");
            var members = view.Each("members").Select(member => $"{member.Text("address")} {member.Text("status")}");
            return view.Text("problem") is null && members.Order().SequenceEqual(expected);
        }

        foreach (var node in nodes)
            await Until(() => SeesExpected(node), $"{AddressOf(node)} to see {string.Join(", ", expected)}");
    }

    /// <summary>Returns the run's status once the condition holds for it.</summary>
    public async Task<JsonElement> RunWhen(NodeProcess asked, string run, Func<JsonElement, bool> condition)
    {
        JsonElement status = default;
        await Wait.Until(
            async () =>
            {
                status = await asked.Get($"/v1/runs/{run}");
                return condition(status);
            },
            () => $"run {run}, last seen as {status}. {Logs}"
        );
        return status;
    }

    public async Task<NodeProcess> SupervisorOf(string run)
    {
        var asked = _nodes.First(node => node.IsRunning);
        var status = await RunWhen(asked, run, status => status.Text("paused") is null && status.Text("node") != "");
        return _nodes.Single(node => AddressOf(node) == status.Text("node"));
    }

    /// <summary>Waits until each run has released more samples than it has now.</summary>
    public async Task Advance(NodeProcess asked, params string[] runs)
    {
        foreach (var run in runs)
        {
            var active = await RunWhen(asked, run, status => status.Text("paused") is null);
            var before = active.Number("sample_count");
            await RunWhen(asked, run, status => status.Number("sample_count") > before);
        }
    }

    public void Dispose() => _nodes.ForEach(node => node.Dispose());

    private static double ValueOf(string metricLine)
    {
        var afterLabels = metricLine[(metricLine.LastIndexOf('}') + 1)..];
        var value = afterLabels.Split(' ', StringSplitOptions.RemoveEmptyEntries)[0];
        return double.Parse(value, CultureInfo.InvariantCulture);
    }

    private string EndOfLog(NodeProcess node)
    {
        var log = node.Log;
        var shown = Math.Min(log.Length, 5000);
        return $"\n--- {AddressOf(node)}\n{log[^shown..]}";
    }
}
