using System.Diagnostics;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Service;

[Collection(nameof(OneNode))]
public sealed class RunsCommandTests(OneNode shared)
{
    private readonly NodeProcess _node = shared.Node;

    [Fact]
    public async Task A_feed_is_started_pushed_followed_and_closed()
    {
        using var folder = new TempFolder();
        var votes = new Votes(1, 0.5, 0.3, 0.2);
        var file = folder.Write("votes.csv", votes.Csv(3000));
        var bad = folder.Write("bad.csv", "winner,loser\na,b\na,\n");
        var id = Assert.Single(Runs("start", "--name", "drinks", "--seed", "1").Expect(0).Lines);
        using var follower = Process.Start(
            Dsampler.StartInfo("runs", "samples", id, "--follow", "--server", _node.Url)
        )!;

        Runs("push", id, file, bad).Expect(1).Says("line 3");
        Assert.Equal(
            "3,000 comparisons stored, 0 skipped.\n",
            Runs("push", id, file, "--key", "monday").Expect(0).Stdout
        );
        var firstFollowed = await follower.StandardOutput.ReadLineAsync().WaitAsync(Wait.Patience);
        Runs("push", id, file, "--key", "monday").Expect(0).Prints("already");
        Dsampler.RunWithInput(votes.Csv(50), "runs", "push", id, "-", "--server", _node.Url).Expect(0);
        Runs("close", id, "--verbose").Expect(0).Prints("3,050 votes read").Prints("Comparisons: 3,050 read");

        var followed = $"{firstFollowed}\n{await follower.StandardOutput.ReadToEndAsync().WaitAsync(Wait.Patience)}";
        Assert.Equal(string.Concat((await _node.Samples(id)).Select(sample => sample.Item + "\n")), followed);
        Assert.Equal(followed, Runs("samples", id).Expect(0).Stdout);
        var later = Runs("samples", id, "--after", "5", "--output", "json").Json;
        Assert.Equal(6, later.Each("samples").First().Whole("number"));
        Assert.Equal("input_exhausted", Runs("status", id, "--output", "json").Json.Text("status"));
        Assert.Matches($"{id} +input_exhausted +cftp .* drinks", Runs("list").Expect(0).Stdout);
        votes.AssertCountedOnceIn(await _node.Get($"/v1/runs/{id}/estimate"));
    }

    [Fact]
    public void A_file_is_uploaded_and_gives_the_samples_of_the_sample_command()
    {
        var id = Runs("start", "examples/votes.csv", "--seed", "2", "--method", "cftp").Expect(0).Lines[0];

        Assert.Equal(
            Dsampler.RunLine("sample examples/votes.csv --seed 2 --method cftp --output csv").Stdout,
            Runs("samples", id, "--follow", "--output", "csv").Stdout
        );
    }

    [Fact]
    public void A_missing_node_is_passed_over_or_named_and_a_refusal_is_passed_on()
    {
        var nobody = $"http://127.0.0.1:{ServerProcess.FreePort()}";

        Dsampler.Run("runs", "list", "--server", nobody).Expect(1).Says($"{nobody} cannot be reached");
        Dsampler
            .Run("runs", "cancel", "nothing", "--server", $"{nobody},{_node.Url}")
            .Expect(1)
            .Says("There is no run 'nothing'");
    }

    private Dsampler.Outcome Runs(params string[] args) => Dsampler.Run(["runs", .. args, "--server", _node.Url]);
}
