using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Randomness;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Core.Tests.Methods.Asking;

public sealed class AskRulesTests
{
    /// <summary>
    /// Stored runs and transcripts rest on these questions. If this fails, do not renew the numbers: give the changed
    /// rules a new <see cref="AskSettings.Version"/>.
    /// </summary>
    [Theory]
    [InlineData(2, 3, 30, false, false, "50 3169f1bdd9dcdb53")]
    [InlineData(16, 10, 1_500, false, false, "47683 f642bb06657e390f")]
    [InlineData(16, 10, 16, true, false, "355 8357515e1809a69c")]
    [InlineData(9, 5, 30, false, true, "2666 e52d341bcdae29c6")]
    [InlineData(40, 1e40, 6, true, false, "4032 9f5513cc36fa0566")]
    [InlineData(300, 10, 7, false, false, "4640 bc6aa2469ec6712f")]
    public void Version_1_asks_what_it_always_has(
        int items,
        double ratio,
        int count,
        bool distinct,
        bool bothOrders,
        string expected
    )
    {
        var settings = new AskSettings(items, Seed: 7)
        {
            Version = 1,
            Count = count,
            Distinct = distinct,
            BothOrders = bothOrders,
        };
        var judge = Judges.Of(Judges.Falling(items, 1 / ratio), 7, tieChance: (_, _) => 0.1);
        var panel = new Panel(new AskRun(settings), judge).Finish();
        var numbers = panel.Put.SelectMany(question => new[] { question.Id, question.First, question.Second });
        var digest = numbers
            .Concat(panel.Samples.Select(sample => (long)sample))
            .Aggregate(0UL, (hash, number) => new SplitMix(hash)[(ulong)number]);
        Assert.Equal(expected, $"{panel.Put.Count} {digest:x16}");
    }

    [Theory]
    [InlineData(16, 1, 1_000, 70)]
    [InlineData(64, 1_500, 1, 125)]
    [InlineData(1_000, 100, 1, 1_600)]
    public void A_sample_takes_few_questions_and_eight_at_once_take_few_more(int items, int count, int runs, int most)
    {
        double PerSample(int parallel) =>
            Enumerable
                .Range(0, runs)
                .Average(seed =>
                {
                    var run = new AskRun(new AskSettings(items, seed) { Count = count });
                    var panel = new Panel(run, Judges.Of(Judges.Falling(items, 0.1), seed), parallel, seed).Finish();
                    Assert.Equal(parallel, panel.MostOut);
                    return (double)panel.Put.Count / count;
                });

        var alone = PerSample(parallel: 1);
        Assert.InRange(alone, items - 1, most);
        Assert.InRange(PerSample(parallel: 8), alone, 1.15 * alone);
    }

    [Fact]
    public void Epochs_stay_short_in_a_long_run()
    {
        var run = new AskRun(new AskSettings(8, Seed: 1) { Count = 30_000 });
        var panel = new Panel(run, Judges.Of(Judges.Falling(8, 10), 1)).Finish();
        var longest = panel.Put.CountBy(question => question.Id / 100_000_000).Max(epoch => epoch.Value);
        Assert.InRange(longest, 1_000, 40_000);
        Assert.True(panel.Put.Count > 8 * longest);
    }

    [Fact]
    public void Pairs_come_at_their_rates_and_in_either_order()
    {
        var rates = new PairRates(A: [0.1, 0, 2, 0.5], B: [1, 0.2, 0.3, 3], C: [0.4, 5, 1, 0.1]);
        double Rate(int x, int y) =>
            x == y ? 0 : rates.A[x] + rates.A[y] + (rates.B[x] * rates.C[y]) + (rates.B[y] * rates.C[x]);

        var picker = new PairPicker(rates);
        var random = Xoshiro.For(1, Purpose.Clocks);
        var cells = new int[50_000];
        for (var i = 0; i < cells.Length; i++)
        {
            var (first, second) = picker.Pick(ref random);
            Assert.NotEqual(first, second);
            cells[i] = (4 * first) + second;
        }

        SampleChecks.AssertFollows(cells, Enumerable.Range(0, 16).Select(cell => Rate(cell / 4, cell % 4)).Shares());
    }

    [Theory]
    [InlineData(16, 1, false, false, 1_000)]
    [InlineData(10, 10, true, false, 200)]
    [InlineData(6, 3, false, true, 400)]
    [InlineData(8, 20_000, false, false, 1)]
    public void The_forecast_comes_within_a_tenth(int items, int count, bool distinct, bool bothOrders, int runs)
    {
        var settings = new AskSettings(items, Seed: 0)
        {
            Count = count,
            Distinct = distinct,
            BothOrders = bothOrders,
        };
        int Questions(int seed) =>
            new Panel(new AskRun(settings with { Seed = seed }), Judges.Of(Judges.Falling(items, 0.1), seed))
                .Finish()
                .Put.Count;

        var forecast = AskForecast.Of(settings, AskForecast.EvenlySpread(items, Math.Log(10)))!;
        Assert.InRange(forecast.Mean / Enumerable.Range(0, runs).Average(Questions), 0.9, 1.1);
        Assert.InRange(forecast.Mean, AskForecast.Floor(settings), forecast.High);
    }
}
