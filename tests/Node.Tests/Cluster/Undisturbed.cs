using System.Diagnostics;
using System.Text.Json;
using DistributedSampler.Node.Tests.Servers;

namespace DistributedSampler.Node.Tests.Cluster;

/// <summary>Compares a cluster's run with what one <c>dsampler sample</c> process gives.</summary>
internal static class Undisturbed
{
    /// <summary>Waits for the run's end. Its samples, attempts and accounts must be those of the command.</summary>
    public static async Task Equals(NodeProcess node, string run, string stdin, params string[] args)
    {
        var expected = Dsampler.RunWithInput(stdin, ["sample", .. args, "--output", "json"]).Json;
        var ended = await node.Ended(run);
        Assert.Equal(expected.Texts("samples"), (await node.Samples(run)).Select(sample => sample.Item));
        Assert.Equal(
            (expected.Text("status"), expected.Number("attempts"), AccountsOf(expected)),
            (ended.Text("status"), ended.Number("attempts"), AccountsOf(ended))
        );
    }

    /// <summary>Cancels an endless run. Its samples must be the first that the command prints.</summary>
    public static async Task BeginsWith(TestCluster cluster, NodeProcess node, string run, params string[] args)
    {
        await cluster.Until(
            async () => (await node.Send(HttpMethod.Post, $"/v1/runs/{run}/cancel")).Text("status") == "cancelled",
            "the run to be cancelled"
        );
        AccountsOf(await node.Ended(run));
        var samples = await node.Samples(run);
        Assert.NotEmpty(samples);

        using var command = Process.Start(Dsampler.StartInfo(["sample", .. args]))!;
        try
        {
            foreach (var (item, _) in samples)
                Assert.Equal(await command.StandardOutput.ReadLineAsync(), item);
        }
        finally
        {
            command.Kill();
        }
    }

    private static string AccountsOf(JsonElement run)
    {
        var accounts = run.GetProperty("comparisons");
        long[] parts =
        [
            accounts.Number("learning"),
            accounts.Number("sampling"),
            accounts.Number("unused"),
            accounts.Number("skipped"),
        ];
        Assert.Equal(accounts.Number("read"), parts.Sum());
        Assert.True(parts.Min() >= 0, accounts.ToString());
        return string.Join(" + ", parts);
    }
}
