using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards.Errors;
using DistributedSampler.Core.Leaderboards.Terms;
using DistributedSampler.Core.Models;
using DistributedSampler.Core.Models.Pairs;

namespace DistributedSampler.Core.Leaderboards;

/// <summary>How a fit's errors were found.</summary>
/// <param name="Kind">The method.</param>
/// <param name="Clusters">How many clusters there were, if the errors are clustered.</param>
/// <param name="Rounds">How many resamples were fitted, for a bootstrap.</param>
/// <param name="Seed">The seed of a bootstrap.</param>
internal sealed record ErrorMethod(ErrorKind Kind, int? Clusters = null, int? Rounds = null, long? Seed = null);

/// <summary>The numbers behind a leaderboard, by item id.</summary>
internal sealed record FittedModel(Estimate Estimate, StandardErrors Errors)
{
    public ErrorMethod ErrorMethod { get; private init; } = new(ErrorKind.Model);

    /// <summary>At the fitted tie term.</summary>
    public IPairModel PairModel { get; private init; } = new Logistic();

    public Term[] Terms { get; private init; } = [];

    /// <summary>For each item, a move for each term but the tie's. Null if there is no such term.</summary>
    public Move[][]? Moves { get; private init; }

    public Fault[] Notes { get; private init; } = [];

    /// <summary>The plain model with its own errors, for which the wins are enough.</summary>
    public static FittedModel OfWins(FittedItems items, LeaderboardOptions options)
    {
        var fitter = items.FitterOptionsFor(options);
        var likelihood = new ChoiceLikelihood(items.Wins);
        var estimate = Fitter.Fit(likelihood, items.Wins, fitter, options.WarmStart?.LogStrengthsOf(items.Names));
        var information = new Information(likelihood, estimate.LogStrengths, fitter.Prior);
        return new FittedModel(estimate, StandardErrors.Of(information, items.Wins));
    }

    public static FittedModel OfRows(FittedItems items, Observations observations, LeaderboardOptions options)
    {
        var results = new ResultCollector(observations, items, options);
        var whole = WholeFit.Of(items, results.ToTable(), options);
        var hasMoves = whole.Estimate.Converged && whole.Table.Covariates.Length > 0;
        var moves = hasMoves ? Task.Run(() => Leaderboards.Terms.Moves.Of(whole)) : null;
        var model = WithErrors(whole, results, options);
        if (whole.Table.TermCount == 0)
            return model;

        return model with
        {
            PairModel = whole.Table.Model.At(whole.Estimate.Terms[^1]),
            Terms = TermsOf(whole, model.Errors),
            Moves = moves?.GetAwaiter().GetResult(),
        };
    }

    /// <summary>How one item fares against another, on neutral ground and with equal features.</summary>
    /// <param name="item">Its id.</param>
    /// <param name="opponent">The other's id.</param>
    /// <param name="gap">The difference of their log-strengths.</param>
    public HeadToHead HeadToHead(int item, int opponent, double gap)
    {
        var variance = Errors.ContrastVariance(item, opponent);
        var chances = PairModel.ChancesAt(gap);
        var logOdds = gap;
        if (PairModel.HasTieTerm)
        {
            // The interval is that of the log-odds of a win, to first order in the gap and the tie term.
            var noWin = chances.Tie + chances.Loss;
            var slopes = PairModel.OfWin(gap);
            var byGap = slopes.GapSlope / noWin;
            var byTie = slopes.TieSlope / noWin;
            var tieTerm = Terms.Length - 1;
            logOdds = Math.Log(chances.Win / noWin);
            variance *= byGap * byGap;
            variance += 2 * byGap * byTie * Errors.ContrastCovariance(item, opponent, tieTerm);
            variance += byTie * byTie * Errors.TermVariance(tieTerm);
        }

        var reach = Interval.Reach * Math.Sqrt(Math.Max(0, variance));
        var lower = Logistic.Of(logOdds - reach);
        var upper = Logistic.Of(logOdds + reach);
        return new HeadToHead(chances.Win, lower, upper, chances.Tie, chances.Loss);
    }

    private static FittedModel WithErrors(WholeFit whole, ResultCollector results, LeaderboardOptions options)
    {
        // Away from a maximum, neither scores nor resamples say anything about the errors.
        var kind = options.ErrorKind;
        if (kind == ErrorKind.Model || !whole.Estimate.Converged)
            return new FittedModel(whole.Estimate, StandardErrors.Of(whole.Information, whole.Items.Wins));

        var units = Units.Of(results, options.IsClustered);
        var notes = options.IsClustered ? ClusterChecks.Of(whole, units) : [];
        var method = new ErrorMethod(kind, options.IsClustered ? units.Clusters : null);
        if (kind == ErrorKind.Sandwich)
        {
            var errors = Sandwich.Of(whole.Information, units).ToErrors();
            return new FittedModel(whole.Estimate, errors) { ErrorMethod = method, Notes = [.. notes] };
        }

        var bootstrap = new Bootstrap(whole, units, options);
        return new FittedModel(whole.Estimate, bootstrap.Moments.ToErrors())
        {
            ErrorMethod = method with { Rounds = bootstrap.Fitted, Seed = options.Seed },
            Notes = [.. notes, .. bootstrap.Notes()],
        };
    }

    private static Term[] TermsOf(WholeFit whole, StandardErrors errors)
    {
        var names = TermChecks.NamesOf(whole.Table);
        var covariates = whole.Table.Covariates;
        var terms = new Term[names.Length];
        for (var term = 0; term < terms.Length; term++)
        {
            var scaled = new Interval(whole.Estimate.Terms[term], Math.Sqrt(errors.TermVariance(term)));
            var unit = term < covariates.Length ? covariates[term].Unit : 1;
            terms[term] = new Term(names[term], scaled.Times(1 / unit));
        }

        return terms;
    }
}
