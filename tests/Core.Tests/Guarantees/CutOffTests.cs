using DistributedSampler.Core.Guarantees;
using DistributedSampler.Core.Runs;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Core.Tests.Guarantees;

public sealed class CutOffTests
{
    private const string Path = "path,items=5,ratio=1";

    [Fact]
    public void Coupling_runs_that_complete_on_a_short_file_are_biased_and_every_one_says_so()
    {
        var runs = Draw(Path, rows: 20, Method.Cftp, files: 8000);
        int[] samples = [.. runs.SelectMany(run => run.Samples).Select(name => name[^1] - '0')];

        SampleChecks.AssertRejected(samples, Make.Simulator(Path).Truth());
        Assert.Contains(runs, run => run.Status == RunStatus.Completed);
        Assert.All(runs, run => Assert.True(IsCutOff(run)));
    }

    [Fact]
    public void Forest_is_unharmed_by_a_short_file() =>
        Assert.DoesNotContain(Draw(Path, rows: 20, Method.Forest, files: 200), IsCutOff);

    [Theory]
    [InlineData(Path, Method.Cftp, 1)]
    [InlineData(Path, Method.Direct, 1)]
    [InlineData("complete,weights=8:4:2:1:1", Method.Cftp, 1)]
    [InlineData("star,items=8,ratio=20", Method.Cftp, 3)]
    [InlineData("complete,items=6,set=3", Method.Cftp, 60)]
    public void The_caveat_goes_only_where_falling_short_is_rare(string design, Method method, int count)
    {
        const int Files = 100;
        var bySize = Enumerable.Range(5, 8).Select(power => Draw(design, 1 << power, method, Files, count)).ToList();
        var risky = bySize.FindAll(runs => runs.Count(run => run.Status != RunStatus.Completed) >= Files / 20);

        Assert.NotEmpty(risky);
        Assert.All(risky, runs =>
            Assert.True(runs.Count(IsCutOff) >= 0.98 * Files, $"{runs.Count(IsCutOff)} are marked.")
        );
        Assert.DoesNotContain(bySize[^1], IsCutOff);
    }

    [Fact]
    public void A_live_run_is_marked_as_soon_as_it_is_bound_to_end_in_a_draw()
    {
        var settings = new RunSettings(Method.Cftp, 1);
        var open = new RunFacts(settings, InputKind.Feed, new RunInput(500, 0, 3, Closed: false));
        string[] Codes(RunFacts facts) => [.. GuaranteeRules.Decide(facts).Caveats.Select(caveat => caveat.Code)];

        Assert.Empty(Codes(open));
        Assert.Equal(["cut_off"], Codes(open with { Settings = settings with { Budget = 1000 } }));
        Assert.Equal(["cut_off"], Codes(open with { CutAttempts = 1 }));
        Assert.Equal(["cut_off"], Codes(open with { Status = RunStatus.Cancelled }));
    }

    private static bool IsCutOff(SampleResult run) => run.Guarantee.Caveats.Any(caveat => caveat.Code == "cut_off");

    private static List<SampleResult> Draw(string design, int rows, Method method, int files, int count = 1) =>
        [
            .. Enumerable
                .Range(0, files)
                .Select(file =>
                    File(design, rows, file)
                        .Sample(
                            new()
                            {
                                Method = method,
                                Count = count,
                                Seed = file,
                            }
                        )
                ),
        ];

    private static Comparisons File(string design, int rows, int seed)
    {
        var simulator = Make.Simulator(design, seed);
        var comparisons = new Comparisons();
        foreach (var row in simulator.Read(0, rows).Rows())
            comparisons.AddChoice(simulator.Items[row[0]], row[1..].Select(item => simulator.Items[item]));
        return comparisons;
    }
}
