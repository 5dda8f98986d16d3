using System.Diagnostics;
using System.Globalization;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests;

public sealed class SimulateCommandTests
{
    [Fact]
    public void The_example_is_what_its_readme_says()
    {
        using var folder = new TempFolder();
        static string Example(string name) => File.ReadAllText(Path.Combine(Needs.RepositoryRoot, "examples", name));
        static IEnumerable<double> Probabilities(string csv) =>
            csv.TrimEnd()
                .Split('\n')
                .Skip(1)
                .Select(line => Math.Round(double.Parse(line.Split(',')[1], CultureInfo.InvariantCulture), 12));
        var command = Example("README.md")
            .Split('\n')
            .Single(line => line.StartsWith("dsampler simulate", StringComparison.Ordinal));

        var outcome = Dsampler.Run([.. command.Split(' ')[1..^3], folder["truth.csv"]]).Expect(0);

        Assert.Equal(Example("votes.csv"), outcome.Stdout);
        Assert.Equal(Probabilities(Example("votes.truth.csv")), Probabilities(File.ReadAllText(folder["truth.csv"])));
    }

    [Fact]
    public void Sets_read_back_the_same_from_csv_and_json()
    {
        static string Fit(string format)
        {
            var sets = Dsampler.RunLine($"simulate sim:complete,items=5,set=3 --rows 2e2 --seed 4 --output {format}");
            return Dsampler.RunWithInput(sets.Expect(0).Stdout, "fit", "-").Expect(0).Stdout;
        }

        Assert.Equal(Fit("csv"), Fit("json"));
    }

    [Fact]
    public async Task A_closed_pipe_ends_it_quietly()
    {
        using var process = Process.Start(
            Dsampler.StartInfo("simulate", "sim:path,items=3", "--rows", "1e10", "--seed", "1")
        )!;
        try
        {
            Assert.Equal("winner,loser", await process.StandardOutput.ReadLineAsync());
            process.StandardOutput.Close();
            await process.WaitForExitAsync().WaitAsync(TimeSpan.FromSeconds(60));

            Assert.Equal((0, ""), (process.ExitCode, await process.StandardError.ReadToEndAsync()));
        }
        finally
        {
            process.Kill();
        }
    }
}
