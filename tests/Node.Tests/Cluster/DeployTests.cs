using System.Text.Json;
using System.Text.RegularExpressions;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;
using k8s;
using k8s.Models;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace DistributedSampler.Node.Tests.Cluster;

/// <summary>
/// Starts real processes with the command and settings of each file in deploy. Only hosts, ports and folders are
/// replaced.
/// </summary>
[Collection(nameof(Alone))]
public sealed class DeployTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly List<NodeProcess> _nodes = [];

    private Credentials Secrets => field ??= new Credentials(_folder["secrets"]);

    [SkippableFact]
    public async Task Compose_gives_a_cluster_of_three_on_PostgreSQL()
    {
        using var postgres = new PostgresServer();
        await postgres.Start();
        var yaml = new DeserializerBuilder().IgnoreUnmatchedProperties().WithCaseInsensitivePropertyMatching().Build();
        var parser = new MergingParser(new Parser(new StringReader(Read("compose.yaml"))));
        var services = yaml.Deserialize<Compose>(parser).Services;
        var peers = TestCluster.OnLoopback(3);
        foreach (var (index, service) in services.Values.Where(service => service.Secrets.Length > 0).Index())
        {
            var secretPaths = service.Environment.Values.Where(value =>
                value.StartsWith("/run/secrets/", StringComparison.Ordinal)
            );
            Assert.Equal(service.Secrets.Order(), secretPaths.Select(Path.GetFileName).Distinct().Order());
            StartImage(
                service.Environment,
                [
                    ("0.0.0.0:7520", peers[index]),
                    ("node1:7520", peers[0]),
                    ("node2:7520", peers[1]),
                    ("node3:7520", peers[2]),
                    ("postgres:5432", new Uri(postgres.UrlFor()).Authority),
                    (services["postgres"].Environment["POSTGRES_PASSWORD"], PostgresServer.Password),
                ]
            );
        }

        await AssertSamples();
        await Wait.Until(
            async () => (await _nodes[2].Get("/v1/cluster")).LengthOf("members") == 3,
            () => _nodes[2].Log
        );
    }

    [SkippableFact]
    public async Task The_first_Kubernetes_pod_passes_its_probes()
    {
        var set = KubernetesYaml
            .LoadAllFromString(Read("kubernetes.yaml"), strict: true)
            .OfType<V1StatefulSet>()
            .Single();
        var container = set.Spec.Template.Spec.Containers.Single();
        var pod = $"{set.Metadata.Name}-0";
        var peers = TestCluster.OnLoopback(set.Spec.Replicas!.Value);
        StartImage(
            container.Env.ToDictionary(
                variable => variable.Name,
                variable => variable.Value ?? (variable.ValueFrom.FieldRef is null ? _folder["state"] : pod)
            ),
            [
                ("$(POD)", pod),
                ("0.0.0.0:7520", peers[0]),
                .. peers.Select((peer, index) => ($"{set.Metadata.Name}-{index}.{set.Spec.ServiceName}:7520", peer)),
            ]
        );

        await AssertSamples();
        _nodes[0].Http.DefaultRequestHeaders.Authorization = null;
        foreach (var probe in (V1Probe[])[container.StartupProbe, container.LivenessProbe, container.ReadinessProbe])
        {
            using var answer = await _nodes[0].Http.GetAsync(probe.HttpGet.Path);
            Assert.Equal(("HTTPS", true), (probe.HttpGet.Scheme, answer.IsSuccessStatusCode));
        }
    }

    [SkippableFact]
    public async Task The_systemd_unit_starts_a_node_that_ends_cleanly()
    {
        var unit = Read("dsampler.service");
        var settings = Regex
            .Matches(unit, @"^Environment=(\w+)=(.*)$", RegexOptions.Multiline)
            .ToDictionary(line => line.Groups[1].Value, line => line.Groups[2].Value);
        settings["DSAMPLER_HTTP"] = "0.0.0.0:7420";
        var command = Regex.Match(unit, "^ExecStart=(.*)$", RegexOptions.Multiline).Groups[1].Value;
        Start(command.Split(' ')[1..], settings, [("%d", Secrets.Folder), ("%S", _folder.Path)]);

        await AssertSamples();
        _nodes[0].Signal("TERM");
        Assert.Equal(0, await _nodes[0].Exited());
    }

    [SkippableFact]
    public void The_script_starts_and_stops_three_nodes()
    {
        Needs.Program("curl");
        var port = ServerProcess.FreePort() + 300;
        Dsampler.Outcome Script(string action)
        {
            var start = Tool.StartInfo("deploy/local-cluster.sh", action);
            start.Environment["PROGRAM"] = Dsampler.Path;
            start.Environment["FOLDER"] = _folder.Path;
            start.Environment["PORT"] = $"{port}";
            return Dsampler.Run(start);
        }

        try
        {
            var started = Script("start").Expect(0);
            Assert.Equal(3, started.Lines.Count(line => line.Contains(": ready", StringComparison.Ordinal)));
            var created = Dsampler.RunLine($"runs start sim:path,items=3 --count 5 --server 127.0.0.1:{port + 1}");
            var run = created.Expect(0).Lines[0];
            var followed = Dsampler.RunLine($"runs samples {run} --follow --server 127.0.0.1:{port + 3}");
            Assert.Equal(5, followed.Expect(0).Lines.Length);
        }
        finally
        {
            var stopped = Script("stop").Expect(0);
            Assert.Equal(3, stopped.Lines.Count(line => line.EndsWith("stopped", StringComparison.Ordinal)));
        }
    }

    public void Dispose()
    {
        _nodes.ForEach(node => node.Dispose());
        _folder.Dispose();
    }

    private static string Read(string file) => File.ReadAllText(Path.Combine(Needs.RepositoryRoot, "deploy", file));

    private void StartImage(Dictionary<string, string> settings, (string Old, string New)[] replacements)
    {
        static string Instruction(string name)
        {
            var lines = Read("Dockerfile").Split('\n');
            var instruction = lines.Single(line => line.StartsWith(name + ' ', StringComparison.Ordinal));
            return instruction[(name.Length + 1)..];
        }

        var variable = Instruction("ENV").Split('=');
        Assert.Equal(["/app/dsampler"], JsonSerializer.Deserialize<string[]>(Instruction("ENTRYPOINT"))!);
        Start(
            JsonSerializer.Deserialize<string[]>(Instruction("CMD"))!,
            new(settings) { [variable[0]] = variable[1] },
            [.. replacements, ("/run/secrets", Secrets.Folder)]
        );
    }

    private void Start(string[] args, Dictionary<string, string> settings, (string Old, string New)[] replacements)
    {
        var start = Dsampler.StartInfo(args);
        var http = $"127.0.0.1:{ServerProcess.FreePort()}";
        foreach (var (name, value) in settings)
            start.Environment[name] = replacements
                .Append((Old: "0.0.0.0:7420", New: http))
                .Aggregate(value, (text, each) => text.Replace(each.Old, each.New, StringComparison.Ordinal));

        // An address that was not replaced must not be opened or called.
        Assert.DoesNotContain(settings.Keys, name => Regex.IsMatch(start.Environment[name]!, @":(7420|7520|5432)\b"));
        var node = new NodeProcess(start, $"https://{http}", Secrets.Client());
        node.Http.DefaultRequestHeaders.Authorization = Secrets.Bearer;
        _nodes.Add(node);
        node.Start();
    }

    private async Task AssertSamples()
    {
        await Task.WhenAll(_nodes.Select(node => node.Ready()));
        var run = await _nodes[0].StartRun(new { source = "sim:path,items=3", count = 5 });
        Assert.Equal(5, (await _nodes[^1].Ended(run)).Number("sample_count"));
    }

    private sealed class Compose
    {
        public Dictionary<string, ComposeService> Services { get; set; } = [];
    }

    private sealed class ComposeService
    {
        public Dictionary<string, string> Environment { get; set; } = [];

        public string[] Secrets { get; set; } = [];
    }
}
