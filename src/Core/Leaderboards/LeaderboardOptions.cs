using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards.Terms;
using DistributedSampler.Core.Models.Pairs;

namespace DistributedSampler.Core.Leaderboards;

internal sealed record LeaderboardOptions
{
    public const int DefaultRounds = 1_000;
    public const int MostRounds = 1_000_000;
    public const int MostFeatures = 100;

    /// <summary>Fits only the largest group in which a chain of wins leads from every item to every other.</summary>
    public bool Core { get; init; }

    /// <summary>
    /// The precision of a normal prior on each log-strength. Null means none, or a weak one if no finite maximum
    /// exists.
    /// </summary>
    public double? Prior { get; init; }

    /// <summary>The largest ratio of strengths between two items that were compared.</summary>
    public double? Phi { get; init; }

    public Scale Scale { get; init; }

    /// <summary>The item to put at <see cref="AnchorValue"/>, by shifting all.</summary>
    public string? Anchor { get; init; }

    /// <summary>On the chosen scale. Null means a log-strength of 0, which is 1000 Elo.</summary>
    public double? AnchorValue { get; init; }

    /// <summary>An earlier leaderboard of much the same data, to start from. Items are matched by name.</summary>
    public Leaderboard? WarmStart { get; init; }

    /// <summary>Win counts have their ties dropped or halved already, so a fit of those does not read it.</summary>
    public Ties Ties { get; init; }

    /// <summary>Fits an advantage of the first side, outside neutral games.</summary>
    public bool Advantage { get; init; }

    /// <summary>The names of the observations' features, in their order.</summary>
    public IReadOnlyList<string> Features { get; init; } = [];

    /// <summary>The scale on which their leads were read.</summary>
    public FeatureScale FeatureScale { get; init; }

    /// <summary>Null means the model's own, or sandwich errors if they are clustered.</summary>
    public ErrorKind? Errors { get; init; }

    /// <summary>Takes only the voters of the observations to be independent, and not each comparison.</summary>
    public bool IsClustered { get; init; }

    /// <summary>The resamples of a bootstrap.</summary>
    public int Rounds { get; init; } = DefaultRounds;

    /// <summary>The seed of a bootstrap.</summary>
    public long Seed { get; init; }

    /// <summary>The most threads of a bootstrap; null for one on each core. It changes no result.</summary>
    public int? Cores { get; init; }

    /// <summary>Tests whether the strengths moved over the times of the observations.</summary>
    public bool Drift { get; init; }

    public ErrorKind ErrorKind => Errors ?? (IsClustered ? ErrorKind.Sandwich : ErrorKind.Model);

    /// <summary>Whether the model has more than the strengths.</summary>
    public bool HasTerms => Advantage || Features.Count > 0 || PairModels.For(Ties).HasTieTerm;

    /// <summary>Whether the fit needs each row, where counts of equal ones would not do.</summary>
    public bool NeedsRows => Features.Count > 0 || ErrorKind != ErrorKind.Model || Drift;

    public Setting TiesSetting => FitSetting.Ties.To(Words.Of(Ties).Replace('_', '-'));

    /// <summary>The log-strength at which <see cref="AnchorValue"/> puts the anchor.</summary>
    public double AnchorLogStrength =>
        AnchorValue switch
        {
            null => 0,
            { } rating when Scale == Scale.Elo => Elo.ToLogStrength(rating),
            { } logStrength => logStrength,
        };

    /// <summary>What is wrong with the options, whatever the data.</summary>
    public Fault? FindProblem()
    {
        if (AnchorValue is not null && Anchor is null)
            return Fault.Usage(
                $"{FitSetting.AnchorValue} needs an item to put there.",
                $"Name it with {FitSetting.Anchor}."
            );
        if (IsClustered && Errors == ErrorKind.Model)
        {
            return Fault.Usage(
                $"{FitSetting.Errors.To("model")} takes every comparison to be independent, so it has no clusters.",
                $"Leave out {FitSetting.Errors} for clustered sandwich errors."
            );
        }

        if (Rounds is < 2 or > MostRounds)
            return Fault.Usage($"{FitSetting.Rounds} must be from 2 to {MostRounds:N0}, not {Rounds}.");
        return Features.Count > 0 ? FindFeatureProblem() : null;
    }

    private Fault? FindFeatureProblem()
    {
        if (Features.Count > MostFeatures)
            return Fault.Usage($"A fit takes at most {MostFeatures} features, and there are {Features.Count:N0}.");
        HashSet<string> taken = [Term.Advantage, Term.Tie];
        foreach (var name in Features)
        {
            if (string.IsNullOrWhiteSpace(name))
                return Fault.Usage("A feature's name must not be blank.");
            if (!taken.Add(name))
                return Fault.Usage($"The name {SafeText.Quote(name)} is that of another term.", "Rename the feature.");
        }

        return null;
    }
}
