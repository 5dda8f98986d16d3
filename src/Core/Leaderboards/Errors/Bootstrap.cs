using System.Collections.Concurrent;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Leaderboards.Errors;

/// <summary>
/// The covariance of the fits of resampled units. Rounds run on all cores and are added up in their order, so the
/// result is the same on any number of cores.
/// </summary>
internal sealed class Bootstrap
{
    /// <summary>The fits that are held at once.</summary>
    private const int Batch = 64;

    private const int MostNamed = 5;

    private readonly WholeFit _whole;
    private readonly int _rounds;
    private readonly int[] _timesLoose;
    private int _roundsWithLoose;

    public Bootstrap(WholeFit whole, Units units, LeaderboardOptions options)
    {
        _whole = whole;
        _rounds = options.Rounds;
        _timesLoose = new int[whole.Table.ItemCount];

        // Resampling leaves the prior alone, so what it adds is worked out as for a sandwich.
        Moments = Sandwich.OfPrior(whole.Information);
        var spread = new Moments(whole.Table.ItemCount, whole.Table.TermCount);
        var centre = whole.Estimate.ToPoint();
        var sum = new double[centre.Length];
        foreach (var resample in Resamples(units, options))
        {
            CountLoose(resample.Loose);
            if (resample.Point is not { } deviation)
                continue;
            Vectors.AddScaled(deviation, centre, -1);
            Vectors.AddScaled(sum, deviation, 1);
            spread.Add(deviation, weight: 1);
            Fitted++;
        }

        if (Fitted < 2 || 2 * Fitted < _rounds)
            throw TooFewFits().ToException();
        spread.Add(sum, weight: -1.0 / Fitted);
        Moments.Add(spread, weight: 1.0 / (Fitted - 1));
    }

    public Moments Moments { get; }

    /// <summary>The rounds whose resample could be fitted.</summary>
    public int Fitted { get; }

    public IEnumerable<Fault> Notes()
    {
        if (_roundsWithLoose > 0)
        {
            var ids = Enumerable.Range(0, _timesLoose.Length).Where(item => _timesLoose[item] > 0);
            string[] names = [.. ids.OrderByDescending(item => _timesLoose[item]).Select(id => _whole.Items.Names[id])];
            var prior = _whole.Options.Prior > 0 ? _whole.Options.Prior : Leaderboard.WeakPrior;
            yield return new Fault(
                $"In {_roundsWithLoose:N0} of {_rounds:N0} resamples an item was unbeaten, winless or unlinked, "
                    + $"and a prior of {prior} placed it. So the errors of these items are rough: "
                    + $"{SafeText.QuoteSome(names, MostNamed)}."
            );
        }

        if (Fitted < _rounds)
        {
            yield return new Fault(
                $"{_rounds - Fitted:N0} of {_rounds:N0} resamples gave a term no finite value, and were left out. "
                    + $"So the errors may be too small."
            );
        }
    }

    private Fault TooFewFits() =>
        new(
            $"Only {Fitted:N0} of {_rounds:N0} resamples could be fitted: a term rests on too few comparisons.",
            $"Use {FitSetting.Errors.To("sandwich")} instead."
        );

    private void CountLoose(int[] items)
    {
        _roundsWithLoose += items.Length > 0 ? 1 : 0;
        foreach (var item in items)
            _timesLoose[item]++;
    }

    private IEnumerable<Resample> Resamples(Units allUnits, LeaderboardOptions options)
    {
        var (table, units) = EqualResults.Merge(_whole.Table, allUnits.ToEntries());
        var multinomial = new Multinomial(units.Copies);
        var idle = new ConcurrentStack<Resampler>();
        var cores = new ParallelOptions { MaxDegreeOfParallelism = options.Cores ?? Environment.ProcessorCount };
        for (var first = 0; first < _rounds; first += Batch)
        {
            var batch = new Resample[Math.Min(Batch, _rounds - first)];
            Parallel.For(0, batch.Length, cores, index => batch[index] = Fit(first + index));
            foreach (var resample in batch)
                yield return resample;
        }

        Resample Fit(int round)
        {
            if (!idle.TryPop(out var resampler))
                resampler = new Resampler(_whole, table, units, multinomial);
            var resample = resampler.Fit(options.Seed, round);
            idle.Push(resampler);
            return resample;
        }
    }
}
