using System.Net;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.Node.Tests.Service;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Cluster;

[Collection(nameof(Alone))]
public sealed class SecurityTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [SkippableFact]
    public async Task A_node_with_a_foreign_certificate_cannot_join_and_does_the_cluster_no_harm()
    {
        var own = new Credentials(_folder["own"]);
        var foreign = new Credentials(_folder["foreign"]);

        // Of two nodes that lose each other, the one with the lower address goes on.
        using var cluster = new TestCluster([.. TestCluster.OnLoopback(2).Order()], own);
        var member = cluster.Add(_folder["state"]);
        var other = cluster.Add(_folder["state"]);
        await cluster.Formed();

        // The newcomer takes a member's address and trusts the cluster, so only the member's checks can keep it out.
        File.Copy(foreign["node.pem"], own["node.pem"], overwrite: true);
        File.Copy(foreign["node.key"], own["node.key"], overwrite: true);
        File.AppendAllText(own["ca.pem"], File.ReadAllText(foreign["ca.pem"]));
        other.Kill();
        other.Start();
        await cluster.Formed(member);
        await cluster.Until(
            async () =>
                (await other.Get("/v1/cluster")).Text("problem")?.Contains("certificates", StringComparison.Ordinal)
                == true,
            "the newcomer to try"
        );
        await member.Ended(await member.StartRun(new { source = "sim:complete,items=64", count = 20_000 }));

        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await other.Http.GetAsync("/readyz")).StatusCode);
        Assert.Single((await member.Get("/v1/cluster")).Each("members"));
        Assert.DoesNotContain("out of its cluster", member.Log, StringComparison.Ordinal);
    }

    [SkippableFact]
    public async Task A_node_with_a_token_serves_HTTPS_to_those_who_have_it()
    {
        var credentials = new Credentials(_folder["secrets"]);
        var http = $"127.0.0.1:{ServerProcess.FreePort()}";
        string[] https = ["--https-cert", credentials["node.pem"], "--https-key", credentials["node.key"]];
        string[] serve = ["serve", "--http", http, "--state", _folder["state"], "--token-file", credentials["token"]];
        using var node = new NodeProcess(
            Dsampler.StartInfo([.. serve, .. https]),
            $"https://{http}",
            credentials.Client()
        );
        node.Start();
        await node.Ready();

        foreach (var path in (string[])["/v1/runs", "/V1/runs", "/v1/cluster", "/metrics"])
            await OneNode.AssertProblem(
                await node.Http.GetAsync(path),
                HttpStatusCode.Unauthorized,
                "needs its API token"
            );
        node.Http.DefaultRequestHeaders.Authorization = new("Bearer", credentials.Token[1..]);
        await OneNode.AssertProblem(
            await node.Http.PostAsync("/v1/runs", new StringContent("{}")),
            HttpStatusCode.Unauthorized,
            "wrong"
        );

        string[] list = ["runs", "list", "--server", node.Url, "--output", "json"];
        Dsampler.Run([.. list, "--token-file", credentials["token"]]).Expect(1).Says("--ca");
        Dsampler.Run([.. list, "--ca", credentials["ca.pem"]]).Expect(1).Says("--token-file");
        var listed = Dsampler.Run([.. list, "--ca", credentials["ca.pem"], "--token-file", credentials["token"]]);
        Assert.Empty(listed.Expect(0).Json.Each("runs"));
    }

    [Theory]
    [InlineData("--http 0.0.0.0:0", "an API token")]
    [InlineData("--listen 0.0.0.0:0 --advertise 127.0.0.1:0", "mutual TLS")]
    public void Off_loopback_a_node_without_security_does_not_start(string flags, string missing)
    {
        var refusal = Dsampler.Run(["serve", "--state", _folder["state"], .. flags.Split(' ')]).Expect(2).Stderr;
        Assert.All([missing, "--insecure"], text => Assert.Contains(text, refusal, StringComparison.Ordinal));
        Assert.False(Directory.Exists(_folder["state"]));
    }

    public void Dispose() => _folder.Dispose();
}
