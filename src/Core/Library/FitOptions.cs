using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;

namespace DistributedSampler.Core;

/// <summary>What <see cref="Comparisons.Fit(FitOptions)"/> fits, and how it finds the errors.</summary>
public sealed record FitOptions
{
    /// <summary>Fits only the largest group in which a chain of wins leads from every item to every other.</summary>
    public bool Core { get; init; }

    /// <summary>
    /// The precision of a normal prior on each log-strength. Null means none, or 0.1 if no finite maximum exists.
    /// </summary>
    public double? Prior { get; init; }

    /// <summary>The largest ratio of strengths between two items that were compared; null for no bound.</summary>
    public double? Phi { get; init; }

    /// <summary>The item to put at <see cref="AnchorValue"/>, by shifting all.</summary>
    public string? Anchor { get; init; }

    /// <summary>In the unit of <see cref="Scale"/>. Null means a log-strength of 0, which is 1000 Elo.</summary>
    public double? AnchorValue { get; init; }

    /// <summary>The unit of <see cref="AnchorValue"/>. A result has both scales.</summary>
    public Scale Scale { get; init; }

    /// <summary>What to make of ties. By default they are dropped.</summary>
    public Ties Ties { get; init; }

    /// <summary>Fits an advantage of the first side of each game that is not neutral.</summary>
    public bool Advantage { get; init; }

    /// <summary>The names of the <see cref="Observation.Features"/> to control for.</summary>
    public IReadOnlyList<string> Features { get; init; } = [];

    /// <summary>How a feature's two values become one number.</summary>
    public FeatureScale FeatureScale { get; init; }

    /// <summary>Null for the model's own errors, or for sandwich errors with <see cref="Cluster"/>.</summary>
    public ErrorKind? Errors { get; init; }

    /// <summary>Clusters the errors by <see cref="Observation.Voter"/>.</summary>
    public bool Cluster { get; init; }

    /// <summary>How many resamples a bootstrap fits.</summary>
    public int Rounds { get; init; } = LeaderboardOptions.DefaultRounds;

    /// <summary>The seed of a bootstrap. It gives the same errors on any number of cores.</summary>
    public long Seed { get; init; }

    /// <summary>Tests whether the strengths moved over the observations' dates.</summary>
    public bool Drift { get; init; }

    /// <summary>Fits only the observations for which this holds; null for all.</summary>
    public Func<Observation, bool>? Where { get; init; }

    /// <summary>
    /// Halves an observation's weight for each such span that it is older than the latest one fitted.
    /// </summary>
    public TimeSpan? HalfLife { get; init; }

    /// <summary>For some names, the name to fit them under.</summary>
    public IReadOnlyDictionary<string, string>? Aliases { get; init; }

    internal LeaderboardOptions ToLeaderboardOptions()
    {
        ArgumentNullException.ThrowIfNull(Features);
        RequireDefined(FitSetting.Scale, Scale);
        RequireDefined(FitSetting.Ties, Ties);
        RequireDefined(FitSetting.FeatureScale, FeatureScale);
        RequireDefined(FitSetting.Errors, Errors ?? default);
        if (!double.IsFinite(AnchorValue ?? 0))
            throw new InvalidInputException($"{nameof(AnchorValue)} must be a finite number.");
        if (HalfLife <= TimeSpan.Zero)
            throw new InvalidInputException($"{nameof(HalfLife)} must be above zero.");

        var options = new LeaderboardOptions
        {
            Core = Core,
            Prior = Prior,
            Phi = Phi,
            Anchor = Anchor,
            AnchorValue = AnchorValue,
            Scale = Scale,
            Ties = Ties,
            Advantage = Advantage,
            Features = [.. Features],
            FeatureScale = FeatureScale,
            Errors = Errors,
            IsClustered = Cluster,
            Rounds = Rounds,
            Seed = Seed,
            Drift = Drift,
        };
        if (options.FindProblem() is { } problem)
            throw problem.ToException();
        return options;
    }

    private static void RequireDefined<T>(Setting setting, T value)
        where T : struct, Enum
    {
        if (!Enum.IsDefined(value))
            throw Fault.Usage($"{setting} must be one of {string.Join(", ", Enum.GetNames<T>())}.").ToException();
    }
}
