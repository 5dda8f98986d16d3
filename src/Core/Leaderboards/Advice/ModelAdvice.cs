using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards.Drifts;
using DistributedSampler.Core.Slices;

namespace DistributedSampler.Core.Leaderboards.Advice;

/// <summary>Something that the plain model leaves out and the data clearly have.</summary>
/// <param name="Code">One of advantage, ties, feature, by, cluster, drift and errors.</param>
/// <param name="Text">The finding, and the option that mends it.</param>
internal sealed record Suggestion(string Code, Fault Text);

/// <summary>
/// The columns that were read on the chance that they matter, as a user would name them in a setting.
/// </summary>
/// <param name="Features">One for each feature of the observations.</param>
/// <param name="Voter">The column behind their voters.</param>
/// <param name="Category">The column behind their categories.</param>
internal sealed record SpareColumns(IReadOnlyList<SpareFeature> Features, string? Voter, string? Category);

/// <param name="Name">What the names of its two columns have in common.</param>
/// <param name="Columns">The two, with a comma between them.</param>
/// <param name="Scale">The scale on which it was read.</param>
internal sealed record SpareFeature(string Name, string Columns, FeatureScale Scale);

/// <summary>
/// Tries each richer model that the columns allow, and suggests those that the data clearly call for.
/// </summary>
internal sealed class ModelAdvice
{
    /// <summary>An effect is clear from this many standard errors, which chance reaches once in 15,000.</summary>
    private const double ClearErrors = 4;

    /// <summary>An effect in log-odds that shifts an even pair by a percentage point.</summary>
    private const double LeastEffect = 0.04;

    private const double LeastTieShare = 0.05;
    private const double LeastWidening = 1.2;
    private const int LeastClusters = 30;

    private readonly IReadOnlyList<string> _names;
    private readonly Observations _rows;
    private readonly List<Suggestion> _suggestions = [];

    /// <summary>
    /// It gains the advantage if that is clear, so that no other test mistakes it for something else.
    /// </summary>
    private LeaderboardOptions _model = new();

    /// <param name="names">The items by id.</param>
    /// <param name="rows">The comparisons, with whatever optional columns they had.</param>
    /// <param name="columns">The names of those columns.</param>
    /// <param name="isViolated">Whether the win rates are known to depart from the plain model.</param>
    public ModelAdvice(IReadOnlyList<string> names, Observations rows, SpareColumns columns, bool isViolated)
    {
        _names = names;
        _rows = rows;
        SuggestAdvantage();
        SuggestTies();
        foreach (var (index, feature) in columns.Features.Index())
            SuggestFeature(index, feature);
        if (columns.Category is not null && rows.Categories is not null)
            SuggestCategories(columns.Category);
        if (columns.Voter is not null && rows.Voters is not null)
            SuggestClusters(columns.Voter);

        Drift = Attempt(() => Drift.Of(names, rows, _model));
        if (Drift?.Items.Count > 0)
            _suggestions.Add(new Suggestion("drift", Drift.ToNote()));
        if (isViolated && _suggestions.TrueForAll(suggestion => suggestion.Code == "ties"))
            SuggestRobustErrors();
    }

    public IReadOnlyList<Suggestion> Suggestions => _suggestions;

    /// <summary>Null if the rows have no dates.</summary>
    public Drift? Drift { get; }

    /// <summary>A model that the data cannot give is no advice.</summary>
    private static T? Attempt<T>(Func<T?> fit)
        where T : class
    {
        try
        {
            return fit();
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    private static bool IsClear(Interval effect) => Math.Abs(effect.Value) >= ClearErrors * effect.StandardError;

    private Leaderboard? Fit(Observations rows, LeaderboardOptions options) =>
        Attempt(() => Leaderboard.Of(_names, rows, options)) is { Converged: true } board ? board : null;

    private void Add(string code, Phrase finding, params Phrase[] remedies) =>
        _suggestions.Add(new Suggestion(code, new Fault(finding, remedies)));

    private void SuggestAdvantage()
    {
        // Whoever adds up a pair's games may well put its better item first.
        var traits = _rows.Traits ?? [];
        if (!traits.Contains(GameTraits.Sided) || traits.Any(trait => (trait & GameTraits.Totalled) != 0))
            return;
        var model = _model with { Advantage = true };
        if (Fit(_rows, model)?.Terms is not [{ Estimate: var effect }])
            return;
        if (!IsClear(effect) || Math.Abs(effect.Value) < LeastEffect)
            return;

        _model = model;
        Add(
            "advantage",
            $"Being first or at home is worth {effect.Value:0.00} in log-strength.",
            $"Fit with {FitSetting.Advantage} to keep that out of the strengths."
        );
    }

    private void SuggestTies()
    {
        if (_rows.Shares is null || _rows.Offsets is not null)
            return;
        var all = Enumerable.Range(0, _rows.Count);
        var share = all.Where(row => _rows.Shares[row] == Game.Tie).Sum(_rows.CountOf) / all.Sum(_rows.CountOf);
        if (share < LeastTieShare)
            return;
        Add(
            "ties",
            $"{100 * share:0}% of the comparisons are ties, which the plain model drops.",
            $"Fit with {FitSetting.Ties.To("davidson")} to use them."
        );
    }

    private void SuggestFeature(int index, SpareFeature feature)
    {
        var leads = _rows.Features[index];
        var rows = _rows with { Features = [leads] };
        if (!Array.TrueForAll(leads, double.IsFinite))
            rows = rows.Where(row => double.IsFinite(leads[row]));

        var board = Fit(rows, _model with { Features = ["feature"] });
        if (board?.Terms is not [.., { Estimate: var effect }] || !IsClear(effect))
            return;

        var largestMove = board.Items.Max(line => Math.Abs(line.Moves[^1].LogStrength));
        var name = SafeText.Quote(feature.Name);
        var setting = FitSetting.Feature.To($"{feature.Name}={feature.Columns}");
        Add(
            "feature",
            $"The side with {(effect.Value > 0 ? "more" : "less")} {name} wins more often than its strength explains, "
                + $"which moves items by up to {largestMove:0.00} in log-strength.",
            $"If that was settled before the result, fit with {setting} "
                + $"and {FitSetting.FeatureScale.To(Words.Of(feature.Scale))}."
        );
    }

    private void SuggestCategories(string column)
    {
        if (Attempt(() => CategoryTest.ClearestItem(_names, _rows, _model)) is not { } item)
            return;
        Add(
            "by",
            $"Strengths differ between the values of {SafeText.Quote(column)}, "
                + $"most clearly for {SafeText.Quote(item)}.",
            $"Fit with {SliceSetting.By.To(column)} for a leaderboard of each."
        );
    }

    private void SuggestClusters(string column)
    {
        var clustered = Fit(_rows, _model with { IsClustered = true });
        if (!(clustered?.Errors.Clusters >= LeastClusters) || Fit(_rows, _model) is not { } plain)
            return;
        var widening = clustered.Items.Zip(plain.Items, (wide, narrow) => wide.StandardError / narrow.StandardError);
        var average = widening.Average();
        if (!(average >= LeastWidening))
            return;
        Add(
            "cluster",
            $"Comparisons with the same {SafeText.Quote(column)} are alike, "
                + $"so intervals should be {average:0.0} times as wide as the plain model's.",
            $"Fit with {FitSetting.Cluster.To(column)}."
        );
    }

    private void SuggestRobustErrors() =>
        Add(
            "errors",
            "Nothing known of the rows explains why the win rates depart from the model.",
            $"If the rows are of several kinds, fit with {SliceSetting.By}.",
            $"Otherwise read the strengths as averages, and fit with {FitSetting.Errors.To("sandwich")} "
                + $"for errors that do not trust the model."
        );
}
