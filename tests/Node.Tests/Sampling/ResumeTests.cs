using System.Diagnostics;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Sampling;

public sealed class ResumeTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("cftp", "KILL")]
    [InlineData("forest", "TERM")]
    public async Task A_run_that_is_stopped_resumes_with_its_own_seed_and_gives_the_same_samples(
        string method,
        string signal
    )
    {
        var file = _folder.Write("votes.csv", new Votes(1, 0.4, 0.3, 0.2, 0.1).Csv(300_000));
        string[] sample = ["sample", file, "--method", method, "--block-size", "100", "--workers", "1"];
        using (var first = Process.Start(Dsampler.StartInfo([.. sample, "--seed", "5", "--state", _folder["state"]]))!)
        {
            await first.StandardOutput.ReadLineAsync().WaitAsync(Wait.Patience);
            ServerProcess.Signal(first.Id, signal);
            await first.StandardOutput.ReadToEndAsync().WaitAsync(Wait.Patience);
            await first.WaitForExitAsync();
        }

        var resumed = Dsampler.Run([.. sample, "--state", _folder["state"], "--output", "json"]).Expect(0);

        Assert.Matches("Its first [1-9][0-9,]* samples come from the store", resumed.Stderr);
        Assert.Equal(Dsampler.Run([.. sample, "--seed", "5", "--output", "json"]).Stdout, resumed.Stdout);
    }

    [Fact]
    public void Changed_input_or_settings_are_refused_by_name_and_the_saved_run_is_kept()
    {
        var csv = new Votes(2, 0.5, 0.3, 0.2).Csv(500);
        var file = _folder.Write("votes.csv", csv);
        Dsampler.Outcome Sample(params string[] more) =>
            Dsampler.Run(["sample", file, "--state", _folder["state"], .. more]);
        var first = Sample("--seed", "1").Expect(0);

        var refused = Sample("--seed", "2", "--count", "3").Expect(1);
        Assert.Contains(
            "--seed was 1 and is now 2; --count was not given and is now 3",
            refused.Stderr,
            StringComparison.Ordinal
        );
        Assert.Empty(refused.Stdout);
        File.AppendAllText(file, "item0,item1\n");
        Sample().Expect(1).Says("the input, or the choice of items, has changed");

        File.WriteAllText(file, csv);
        Assert.Equal(first.Stdout, Sample().Expect(0).Stdout);
    }

    [Fact]
    public void A_folder_with_a_damaged_store_gets_one_line_of_error()
    {
        _folder.Write("dsampler.db", new string('x', 5000));

        var run = Dsampler.Run("sample", "examples/votes.csv", "--state", _folder.Path).Expect(1);

        Assert.Contains(
            "not a database",
            Assert.Single(run.Stderr.Split('\n', StringSplitOptions.RemoveEmptyEntries)),
            StringComparison.Ordinal
        );
    }

    public void Dispose() => _folder.Dispose();
}
