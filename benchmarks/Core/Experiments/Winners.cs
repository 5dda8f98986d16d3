using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Models;
using DistributedSampler.Core.Randomness;
using DistributedSampler.Core.Simulation;

namespace DistributedSampler.Benchmarks.Experiments;

/// <summary>Ways to pick one winner with a judge and no data, and how far the winner's law is from D.</summary>
/// <param name="Items">A power of two, for the cups.</param>
/// <param name="Questions">What ask took on average, and what the last two ways are given.</param>
/// <param name="Distances">The total variation from D of each of <see cref="Ways"/>.</param>
internal sealed record Winners(int Items, double Questions, double[] Distances)
{
    public const int Draws = 200_000;

    /// <summary>A fit gives its whole law, so fewer will do.</summary>
    public const int Fits = 10_000;

    /// <summary>The precision of the normal prior on each log-strength. Few answers leave some item unbeaten.</summary>
    public const double Prior = 0.1;

    public static string[] Ways { get; } = ["ask", "chance alone", "cup", "long cup", "draw from the fit"];

    public static Winners Among(int items)
    {
        var spec = SimulationSpec.Parse($"sim:complete,items={items}");
        var d = Array.ConvertAll(new SimulatedJudge(spec, Page.Seed).LogProbabilities, Math.Exp);
        var asked = ParallelEnumerable.Range(0, Draws).Select(seed => Ask(spec, seed)).ToArray();
        var questions = asked.Average(run => run.Questions);
        var random = Xoshiro.For(Page.Seed, Purpose.Design);
        var truth = new ItemPicker(d);
        double[][] laws =
        [
            Shares(items, draw => asked[draw].Winner),
            Shares(items, _ => truth.Pick(random.NextUnit())),
            Shares(items, _ => Cup(d, gamesInMatch: 1, ref random)),
            Shares(items, _ => Cup(d, questions / (items - 1), ref random)),
            MeanFit(spec, (int)Math.Round(questions)),
        ];
        return new Winners(items, questions, Array.ConvertAll(laws, law => Distance(law, d)));
    }

    public static Figure Plot(Winners[] all)
    {
        Curve CurveOf(string way, int index)
        {
            var points = Array.ConvertAll(all, winners => new Point(winners.Items, winners.Distances[index]));
            return new Curve(way, points, IsReference: way == "chance alone");
        }

        return new Figure(
            "winners",
            "One winner from a judge",
            "Items",
            "Total variation from D",
            [.. Ways.Select(CurveOf)]
        );
    }

    public static string Table(Winners[] all)
    {
        string Row(string name, Func<Winners, string> cell) => $"| {name} | {string.Join(" | ", all.Select(cell))} |";
        string[] rows =
        [
            Row("Items", winners => $"{winners.Items}"),
            $"|---|{string.Concat(all.Select(_ => "--:|"))}",
            Row("Questions that `ask` took", winners => $"{winners.Questions:0}"),
            .. Ways.Select((way, index) => Row(way, winners => $"{winners.Distances[index]:0.000}")),
        ];
        return string.Join('\n', rows);
    }

    private static (int Winner, long Questions) Ask(SimulationSpec spec, int seed)
    {
        // The spec lists the strongest first, which a user's list would not.
        var random = Xoshiro.For(seed, Purpose.Design);
        int[] listed = [.. Enumerable.Range(0, spec.ItemCount)];
        random.Shuffle(listed.AsSpan());
        var logStrengths = spec.LogStrengths();
        var judge = new SimulatedJudge(Array.ConvertAll(listed, item => logStrengths[item]), seed);
        var run = new AskRun(new AskSettings(spec.ItemCount, seed));
        return (listed[judge.Draws(run).Single().Item], run.Answers.Count);
    }

    /// <summary>A random bracket. A match has so many games on average, and a coin decides a drawn one.</summary>
    private static int Cup(double[] d, double gamesInMatch, ref Xoshiro random)
    {
        int[] left = [.. Enumerable.Range(0, d.Length)];
        random.Shuffle(left.AsSpan());
        for (var matches = d.Length / 2; matches > 0; matches /= 2)
        {
            for (var match = 0; match < matches; match++)
            {
                var first = left[2 * match];
                var second = left[(2 * match) + 1];
                var games = (int)(gamesInMatch + random.NextUnit());
                var lead = random.NextUnit() - 0.5;
                for (var game = 0; game < games; game++)
                    lead += random.NextUnit() * (d[first] + d[second]) < d[first] ? 1 : -1;
                left[match] = lead > 0 ? first : second;
            }
        }

        return left[0];
    }

    /// <summary>The law of a draw from the fit of so many random pairs, which is the mean of the fits.</summary>
    private static double[] MeanFit(SimulationSpec spec, int questions)
    {
        var simulator = new Simulator(spec, Page.Seed);
        var mean = new double[spec.ItemCount];
        for (var fit = 0L; fit < Fits; fit++)
        {
            var counts = WinCounts.Of(simulator.Read(fit * questions, questions), spec.ItemCount);
            var law = Fitter.Fit(counts, new FitterOptions { Prior = Prior, Tolerance = 1e-4 }).Probabilities();
            for (var item = 0; item < mean.Length; item++)
                mean[item] += law[item] / Fits;
        }

        return mean;
    }

    private static double[] Shares(int items, Func<int, int> winnerOfDraw)
    {
        var shares = new double[items];
        for (var draw = 0; draw < Draws; draw++)
            shares[winnerOfDraw(draw)] += 1.0 / Draws;
        return shares;
    }

    private static double Distance(double[] law, double[] d) => law.Zip(d, (a, b) => Math.Abs(a - b)).Sum() / 2;
}
