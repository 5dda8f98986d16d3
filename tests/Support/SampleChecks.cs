using MathNet.Numerics.Distributions;

namespace DistributedSampler.TestSupport;

/// <summary>
/// Chi-squared tests that samples are independent draws from a law. Each of the two rejects a true sampler once in
/// 100,000 seeds, so <see cref="AssertFollows"/> has a false-alarm rate of 2 in 100,000.
/// </summary>
internal static class SampleChecks
{
    public const double FalseAlarmRate = 1e-5;

    /// <summary>
    /// Cells are pooled until they expect this many, so that the chi-squared law holds far into its tail.
    /// </summary>
    private const double SmallestCell = 20;

    public static void AssertFollows(IReadOnlyList<int> samples, IReadOnlyList<double> probabilities)
    {
        var fit = FitPValue(samples, probabilities);
        var independence = IndependencePValue(samples, probabilities);
        Assert.True(fit > FalseAlarmRate, $"{samples.Count} samples do not follow the law: p = {fit:g3}.");
        Assert.True(
            independence > FalseAlarmRate,
            $"{samples.Count} samples depend on the ones before them: p = {independence:g3}."
        );
    }

    /// <summary>For samplers that are biased on purpose, to show that the checks can fail.</summary>
    public static void AssertRejected(IReadOnlyList<int> samples, IReadOnlyList<double> probabilities)
    {
        var least = Math.Min(FitPValue(samples, probabilities), IndependencePValue(samples, probabilities));
        Assert.True(least <= FalseAlarmRate, $"{samples.Count} biased samples passed: p = {least:g3}.");
    }

    public static double FitPValue(IReadOnlyList<int> samples, IReadOnlyList<double> probabilities)
    {
        var (cellOf, masses) = Pool(probabilities, SmallestCell / samples.Count);
        Assert.True(masses.Length > 1, $"{samples.Count} samples are too few to test.");
        var seen = new double[masses.Length];
        foreach (var sample in samples)
            seen[cellOf[sample]]++;
        var statistic = masses.Select((mass, cell) => Term(seen[cell], mass * samples.Count)).Sum();
        return Tail(statistic, masses.Length - 1);
    }

    /// <summary>
    /// Tests the table of each sample against the next. It gives 1 when there are too few for two cells.
    /// </summary>
    public static double IndependencePValue(IReadOnlyList<int> samples, IReadOnlyList<double> probabilities)
    {
        var leastMass = Math.Max(0.02, Math.Sqrt(SmallestCell / samples.Count));
        var (cellOf, masses) = Pool(probabilities, leastMass);
        var cells = masses.Length;
        var pairs = samples.Count - 1;
        var seen = new double[cells, cells];
        var before = new double[cells];
        var after = new double[cells];
        for (var i = 0; i < pairs; i++)
        {
            var first = cellOf[samples[i]];
            var second = cellOf[samples[i + 1]];
            seen[first, second]++;
            before[first]++;
            after[second]++;
        }

        var statistic = 0.0;
        for (var first = 0; first < cells; first++)
        {
            for (var second = 0; second < cells; second++)
                statistic += Term(seen[first, second], before[first] * after[second] / pairs);
        }

        return cells < 2 ? 1 : Tail(statistic, (cells - 1) * (cells - 1));
    }

    private static double Term(double seen, double expected) =>
        expected > 0 ? (seen - expected) * (seen - expected) / expected : 0;

    private static double Tail(double statistic, int degrees) => 1 - ChiSquared.CDF(degrees, statistic);

    /// <summary>Joins items, from the likeliest down, into cells of at least the given mass.</summary>
    private static (int[] CellOf, double[] Masses) Pool(IReadOnlyList<double> probabilities, double least)
    {
        var total = probabilities.Sum();
        var cellOf = new int[probabilities.Count];
        var masses = new List<double> { 0 };
        var left = 1.0;
        foreach (var item in Enumerable.Range(0, cellOf.Length).OrderByDescending(item => probabilities[item]))
        {
            if (masses[^1] >= least && left >= least)
                masses.Add(0);
            cellOf[item] = masses.Count - 1;
            masses[^1] += probabilities[item] / total;
            left -= probabilities[item] / total;
        }

        return (cellOf, [.. masses]);
    }
}
