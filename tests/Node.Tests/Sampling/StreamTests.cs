using System.Diagnostics;
using System.Text.Json;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Sampling;

/// <summary>Pipes in, pipes out, signals and terminals.</summary>
public sealed class StreamTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Votes _votes = new(7, 0.4, 0.3, 0.2, 0.1);

    [Fact]
    public async Task Samples_come_while_the_pipe_is_open_and_Ctrl_C_keeps_them()
    {
        using var process = Process.Start(Dsampler.StartInfo("sample", "-", "--seed", "1", "--output", "json"))!;
        await process.StandardInput.WriteAsync(_votes.Csv(2000));
        await process.StandardInput.FlushAsync();
        var start = new char[200];
        await process.StandardOutput.ReadBlockAsync(start).AsTask().WaitAsync(Wait.Patience);

        ServerProcess.Signal(process.Id, "TERM");

        var json = JsonElement.Parse(
            new string(start) + await process.StandardOutput.ReadToEndAsync().WaitAsync(Wait.Patience)
        );
        await process.WaitForExitAsync();
        Assert.Equal((0, "cancelled", "cftp"), (process.ExitCode, json.Text("status"), json.Text("method")));
        Assert.True(json.LengthOf("samples") >= 10);
    }

    [Fact]
    public void An_endless_pipe_in_and_a_closed_pipe_out_end_cleanly()
    {
        var run = Shell(
            """
            "$0" simulate sim:complete,items=4 --rows 1e11 --seed 1 2>/dev/null |
              { "$0" sample - --seed 1; echo "exit $?" >&2; } | head -n 3
            """
        );

        Assert.Equal(3, run.Lines.Length);
        Assert.EndsWith("exit 0\n", run.Stderr, StringComparison.Ordinal);
        Assert.DoesNotContain("Exception", run.Stderr, StringComparison.Ordinal);
    }

    [Fact]
    public void A_redirected_file_and_a_shuffled_pipe_behave_like_the_file()
    {
        var csv = _votes.Csv(3000);
        var file = _folder.Write("votes.csv", csv);

        var expected = Dsampler.Run("sample", file, "--seed", "1").Expect(0).Lines;

        Assert.Equal(expected, Shell($"\"$0\" sample - --seed 1 < '{file}'").Expect(0).Lines);
        Assert.Equal(expected, Dsampler.RunWithInput(csv, "sample", "-", "--seed", "1", "--shuffle").Expect(0).Lines);
    }

    [Fact]
    public void A_stream_whose_pairings_follow_its_results_gives_exact_samples()
    {
        var csv = Votes.Csv(200_000, _votes.NextAgainstChampion);
        var items = string.Join(',', _votes.Items);

        var run = Dsampler.RunWithInput(csv, "sample", "-", "--seed", "1", "--items", items).Expect(0);

        _votes.AssertFollowedBy(run.Lines, atLeast: 5000);
    }

    [Fact]
    public void Two_pipes_that_each_hold_half_the_graph_feed_one_run()
    {
        var left = _folder.Write("left.csv", _votes.Csv(2000, 0, 1, 2));
        var right = _folder.Write("right.csv", _votes.Csv(2000, 2, 3));

        var run = Shell(
            $"\"$0\" sample <(cat '{left}') <(cat '{right}') --items item0,item1,item2,item3 --output json"
        );

        Assert.Equal("cftp", run.Json.Text("method"));
        Votes.AssertAccountsAddUp(run.Json, 4000);
    }

    [Fact]
    public void A_bad_row_ends_a_stream_with_its_line_after_the_rows_before_it_are_sampled()
    {
        var good = _votes.Csv(1000);

        var run = Dsampler.RunWithInput(good + "item0,\n", "sample", "-", "--seed", "1").Expect(1);

        Assert.Contains("line 1002", run.Stderr.Replace(",", "", StringComparison.Ordinal), StringComparison.Ordinal);
        Assert.Equal(Dsampler.RunWithInput(good, "sample", "-", "--seed", "1").Expect(0).Lines, run.Lines);
    }

    [Fact]
    public void Counts_in_a_stream_are_refused_since_their_order_would_bias_the_samples() =>
        Dsampler.RunWithInput("winner,loser,count\na,b,70\nb,a,30\n", "sample", "-").Expect(1).Says("--shuffle");

    [SkippableFact]
    public async Task A_terminal_gets_a_progress_bar_and_Ctrl_C_ends_it_with_a_summary()
    {
        var command = $"exec '{Dsampler.Path}' sample sim:complete,items=300 --count 1e9 --workers 1 >/dev/null";
        var start = new ProcessStartInfo(Needs.Program("script"), ["-qec", command, "/dev/null"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment = { ["TERM"] = "xterm" },
        };
        using var terminal = Process.Start(start)!;
        await Task.Run(() =>
            {
                while (terminal.StandardOutput.Read() is not ('%' or -1))
                    continue;
            })
            .WaitAsync(Wait.Patience);

        await terminal.StandardInput.WriteAsync('\u0003');
        await terminal.StandardInput.FlushAsync();

        var rest = await terminal.StandardOutput.ReadToEndAsync().WaitAsync(Wait.Patience);
        Assert.Contains(": interrupted.", rest, StringComparison.Ordinal);
        await terminal.WaitForExitAsync();
        Assert.Equal(3, terminal.ExitCode);
    }

    public void Dispose() => _folder.Dispose();

    private static Dsampler.Outcome Shell(string script)
    {
        var start = Dsampler.StartInfo("-c", script, Dsampler.Path);
        start.FileName = "bash";
        return Dsampler.Run(start);
    }
}
