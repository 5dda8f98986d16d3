using DistributedSampler.Core.Simulation;

namespace DistributedSampler.Benchmarks.Experiments;

/// <summary>Runs every experiment, and writes experiments.md with its plots.</summary>
internal static class Page
{
    public const int Seed = 1;

    public static Simulator Simulator(string spec) => new(SimulationSpec.Parse($"sim:{spec}"), Seed);

    public static void Write(string docs)
    {
        var images = Directory.CreateDirectory(Path.Combine(docs, "images")).FullName;
        string Plot(Figure figure)
        {
            File.WriteAllText(Path.Combine(images, $"{figure.Name}.svg"), figure.ToSvg());
            var yLabel = char.ToLowerInvariant(figure.YLabel[0]) + figure.YLabel[1..];
            return $"![{figure.Title}: {yLabel} against {figure.XLabel.ToLowerInvariant()}](images/{figure.Name}.svg)";
        }

        int[] valleys = [5, 9, 13, 17, 21, 27, 33, 41];
        var complete = Costs.AgainstItems("complete", [4, 8, 16, 32, 64, 128, 256]);
        var sparse = Costs.AgainstItems("sparse", [16, 32, 64, 128, 256, 512, 1024]);
        var valley = Costs.AgainstItems("valley", valleys);
        var sets = Costs.AgainstSetSize(32, [2, 3, 4, 8, 16, 32]);
        var learning = Estimates.LearningError();
        var fiedler = Estimates.FiedlerSpread();
        var gap = Chains.SpectralGap(valleys);
        var racing = Chains.RacingBias();
        var winners = Array.ConvertAll([4, 8, 16, 32, 64], Winners.Among);

        var directFactor = valley["direct"].Factor();
        var paperOverBound = valley["paper"].Points.Zip(valley["n²/λ"].Points, (cost, bound) => cost.Y / bound.Y).Max();
        var gapFactor = 1 / gap["unscaled"].Factor();
        var racingBias = racing["first to finish"].Points.Max(point => point.Y);
        var orderedBias = racing["in order"].Points.Max(point => point.Y);
        File.WriteAllText(
            Path.Combine(docs, "experiments.md"),
            $"""
            # Experiments

            These test the claims of Fotakis, Kalavasis and Tzamos on [simulated designs](inputs.md#simulations), and
            set `ask` beside the usual ways to pick a winner. Everything is seeded and counted in comparisons, so no
            figure depends on the machine. This command writes the page and its plots, in about three minutes on two
            cores:

            ```sh
            dotnet run --project benchmarks/Core -c Release -- experiments docs
            ```

            ## One winner from a judge

            There is a judge and no data, and the strongest item is 10 times as strong as the weakest. The table gives
            the total variation between the winner's law and D, over {Winners.Draws:N0} draws from nothing.

            {Plot(Winners.Plot(winners))}

            {Winners.Table(winners)}

            - *Chance alone* is what as many draws from D itself show. [`ask`](algorithms.md#asking) stays there.
            - The *cup* is a knockout with a random bracket, and takes n − 1 questions. The *long cup* gets as many as
              `ask`, and plays several games a match, which favours the strong items all the more.
            - The *fit* gets as many questions on random pairs, and a normal prior of precision {Winners.Prior}. Its law
              is the mean of {Winners.Fits:N0} fits. The error depends on the prior, and on a D that nobody knows.

            ## Cost against the number of items

            Each point is one run that learns its own weights and stops at {Costs.Samples:N0} samples. The cost leaves
            out the warm-up. **A hollow point, or \*, marks a run that hit the cap** of {Costs.Cap:N0} comparisons
            first, and is rougher. Where no sample came by then, the point is missing. The
            [floor](algorithms.md#the-floor) is what no exact method can beat on the same comparisons, and n²/λ is the
            paper's bound without its constants and logarithms. Powers are fitted to the last four points of a curve.
            Where `cftp` chooses uniform weights it is the same as `direct`, whose line then hides it.

            {Plot(complete)}

            {Table(complete)}

            {Plot(sparse)}

            {Table(sparse)}

            {Plot(valley)}

            {Table(valley)}

            On the valley the cost of `direct` is exponential, with a factor of {directFactor:0.00} for each added item.
            That of `paper` is polynomial, and at most {paperOverBound:0.0} times n²/λ. On the other designs nothing
            holds the unscaled chain up, and `paper` only pays for its rejections.

            ## Cost against set size

            {Plot(sets)}

            {Table(sets)}

            A coupling method moves every loser of a set, so larger sets help it. `forest` takes one card from a
            comparison of any size.

            ## Learning error

            {Plot(learning)}

            The error is the largest of |estimate / D − 1| over the items, and each point the median of
            {Estimates.Repeats} fits. The paper predicts a fall as N to the power −0.5. The fitted powers are
            {Powers(learning)}.

            ## The Fiedler value

            {Plot(fiedler)}

            The warm-up of `paper` takes λ from the comparisons themselves. Each point is the median of |λ̂ / λ − 1|
            over {Estimates.Repeats} inputs, and the fitted powers are {Powers(fiedler)}.

            ## The spectral gap

            {Plot(gap)}

            Unscaled, the gap of the chain falls by a factor of {gapFactor:0.00} with each added item. Scaled by the
            true D, it goes as n to the power {gap["scaled"].Power():0.0}, as the path's own λ does.

            ## Racing workers

            {Plot(racing)}

            Each point has {Chains.Races:N0} samples of three items on a path with D = (0.6, 0.3, 0.1). Taking whichever
            attempt ends first is off by up to {racingBias:0.000}. Releasing attempts in the order of their numbers, as
            `dsampler` does, is off by at most {orderedBias:0.0000}, where chance alone gives about 0.001.

            """
        );
    }

    private static string Powers(Figure figure) =>
        string.Join(", ", figure.Curves.Select(curve => $"{curve.Power():0.00} ({curve.Name})"));

    private static string Table(Figure figure)
    {
        double[] xs = [.. figure["floor"].Points.Select(point => point.X)];
        string Row(Curve curve)
        {
            var cells = xs.Select(x => Cell(Array.Find(curve.Points, point => point.X == x)));
            return $"| {curve.Name} | {string.Join(" | ", cells)} | {curve.Power():0.0;-0.0;0.0} |";
        }

        var header = $"| {figure.XLabel} | {string.Join(" | ", xs)} | Power |";
        var rule = $"|---|{string.Concat(xs.Select(_ => "--:|"))}--:|";
        return string.Join('\n', [header, rule, .. figure.Curves.Select(Row)]);
    }

    private static string Cell(Point? point)
    {
        if (point is null)
            return "none";

        var threeDigits = double.Parse($"{point.Y:G3}", provider: null);
        return $"{threeDigits:N0}{(point.Capped ? @"\*" : "")}";
    }
}
