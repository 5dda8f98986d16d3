using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Guarantees;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core;

/// <summary>Comparisons in memory, to draw exact samples from or to fit.</summary>
/// <remarks>
/// Names are compared ordinally. Several threads may sample and fit at once, for as long as none adds.
/// </remarks>
public sealed class Comparisons
{
    private readonly ComparisonStore _store = new();

    /// <summary>How many comparisons were added, with their counts. A ranking is one.</summary>
    public long Count => _store.Count;

    /// <summary>Records that one item beat another. For ties and sides, see <see cref="AddObservation"/>.</summary>
    /// <param name="winner">The item that won.</param>
    /// <param name="loser">The item that lost.</param>
    /// <param name="count">How often that happened. With 0, nothing is recorded.</param>
    /// <exception cref="InvalidInputException">
    /// A name is blank or repeated, or a limit is passed. Nothing is added.
    /// </exception>
    public void Add(string winner, string loser, long count = 1) =>
        _store.Add([winner, loser], count, isRanking: false);

    /// <summary>Records that one item was chosen from a set.</summary>
    /// <param name="winner">The item that was chosen.</param>
    /// <param name="losers">The other items on offer.</param>
    /// <param name="count">How often that happened. With 0, nothing is recorded.</param>
    /// <exception cref="InvalidInputException">
    /// There is no loser, a name is blank or repeated, or a limit is passed. Nothing is added.
    /// </exception>
    public void AddChoice(string winner, IEnumerable<string> losers, long count = 1)
    {
        ArgumentNullException.ThrowIfNull(losers);
        _store.Add([winner, .. losers.Take(Limits.SetSize)], count, isRanking: false);
    }

    /// <summary>Records a ranking of all the items that were on offer.</summary>
    /// <param name="bestFirst">The items, from the best to the worst.</param>
    /// <param name="count">How often that happened. With 0, nothing is recorded.</param>
    /// <exception cref="InvalidInputException">
    /// There are fewer than two items, a name is blank or repeated, or a limit is passed. Nothing is added.
    /// </exception>
    public void AddRanking(IEnumerable<string> bestFirst, long count = 1)
    {
        ArgumentNullException.ThrowIfNull(bestFirst);
        _store.Add([.. bestFirst.Take(Limits.SetSize + 1)], count, isRanking: true);
    }

    /// <summary>Records a comparison with its sides, voter, date and so on. Sampling passes over a tie.</summary>
    /// <param name="observation">The comparison.</param>
    /// <exception cref="InvalidInputException">
    /// A name is blank or repeated, or a limit is passed. Nothing is added.
    /// </exception>
    public void AddObservation(Observation observation)
    {
        ArgumentNullException.ThrowIfNull(observation);
        _store.Add(observation);
    }

    /// <summary>
    /// Draws independent items whose law is exactly the preference distribution behind the comparisons.
    /// </summary>
    /// <remarks>
    /// Each call starts over with the same comparisons, so the samples of two calls are not independent of each other.
    /// </remarks>
    /// <param name="options">How many to draw, and how. By default, all that the comparisons give.</param>
    /// <param name="cancel">Ends the run after its current block, with the samples so far.</param>
    /// <returns>The samples, which may be fewer than were asked for, or none.</returns>
    /// <exception cref="InvalidInputException">There are no comparisons, or an option is out of range.</exception>
    public SampleResult Sample(SampleOptions? options = null, CancellationToken cancel = default)
    {
        options ??= new SampleOptions();
        var settings = options.ToSettings();
        if (_store.DecidedCount == 0)
            throw new InvalidInputException("There are no comparisons to sample from. Add some first.");
        if (_store.HasWeights)
            throw new InvalidInputException("An exact sample needs whole comparisons, so only a fit can use weights.");
        if (options.KeepOrder && _store.HasRepeats)
        {
            throw new InvalidInputException(
                "Comparisons added with a count have no order to keep: taking them as listed would bias the samples. "
                    + "Add them one by one, or leave KeepOrder off."
            );
        }

        var (items, table) = _store.ToTable();
        var tableSettings = TableSettings.For(table, settings, options.Method, options.KeepOrder);
        var run = SequentialRun.OfTable(table, tableSettings, options.KeepOrder);
        string[] samples = [.. run.Samples(cancel).Select(id => items[id])];
        var dataset = new Dataset(items, table, Skipped: 0);
        var findings = InputFindings.Of(dataset, WinCounts.Of(table), tableSettings, options.KeepOrder);
        return new SampleResult(samples, run.State, settings.Seed, findings);
    }

    /// <summary>
    /// Estimates the strengths by maximum likelihood, under a weak prior if no finite maximum exists.
    /// </summary>
    /// <returns>Every item, the best first.</returns>
    public FitResult Fit() => Fit(new FitOptions());

    /// <summary>Estimates the strengths, and any further terms, as the <c>fit</c> command does.</summary>
    /// <param name="options">The model, the errors and the observations to fit.</param>
    /// <returns>Every item, the best first.</returns>
    /// <exception cref="InvalidInputException">An option is out of range, or the data cannot give it.</exception>
    public FitResult Fit(FitOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        var board = options.ToLeaderboardOptions();
        var takesAllAsIs = options is { Where: null, HalfLife: null, Aliases: null };
        if (_store.HasObservations || board.HasTerms || board.NeedsRows || !takesAllAsIs)
            return new FitResult(ObservationFit.Of(_store.Observations(), options));

        var (items, table) = _store.ToTable();
        return new FitResult(Leaderboard.Of(items, WinCounts.Of(table), board));
    }

    /// <summary>Fits the observations of each <see cref="Observation.Category"/> by themselves.</summary>
    /// <param name="options">As for <see cref="Fit(FitOptions)"/>.</param>
    /// <returns>A fit for each category. Observations that have none are in no fit.</returns>
    /// <exception cref="InvalidInputException">An option is out of range, or a category cannot give it.</exception>
    public IReadOnlyDictionary<string, FitResult> FitByCategory(FitOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        var kept = _store.Observations().Where(row => row.Category is not null && options.Where?.Invoke(row) != false);
        var fits = new SortedDictionary<string, FitResult>(StringComparer.Ordinal);
        foreach (var category in kept.GroupBy(row => row.Category!))
        {
            try
            {
                fits[category.Key] = new FitResult(ObservationFit.Of(category, options with { Where = null }));
            }
            catch (InvalidInputException error) when (!error.Fault.IsUsage)
            {
                throw (error.Fault with { Place = $"In category {SafeText.Quote(category.Key)}" }).ToException(error);
            }
        }

        return fits;
    }
}
