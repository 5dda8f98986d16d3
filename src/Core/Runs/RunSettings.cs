using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Methods.Forest;

namespace DistributedSampler.Core.Runs;

/// <summary>Everything besides the input that decides a run's samples. The number of workers is not among it.</summary>
internal sealed record RunSettings(Method Method, long Seed)
{
    public const double DefaultDelta = 0.05;

    /// <summary>Samples wanted; null for all that the input or budget yields.</summary>
    public long? Count { get; init; }

    /// <summary>The most comparisons that learning and sampling may use together.</summary>
    public long? Budget { get; init; }

    public int Lanes { get; init; } = 1;

    /// <summary>Comparisons in a block; null to choose it for each epoch.</summary>
    public int? BlockSize { get; init; }

    /// <summary>The relative error that the paper's warm-up aims for; null for 1/√n.</summary>
    public double? Epsilon { get; init; }

    public double Delta { get; init; } = DefaultDelta;

    /// <summary>
    /// For a feed: each epoch's coins depend on the comparisons before it, and an open one waits longer for all its items.
    /// Runs of stored format 1 go on without either.
    /// </summary>
    public bool GuardsFeed { get; init; }

    /// <summary>How large <see cref="RunCounts"/> lets the counts grow. Runs of stored format 1 have none.</summary>
    public int? CountLimit { get; init; }

    /// <summary>The rules of the forest method. The others take no notice of it.</summary>
    public ForestVersion ForestVersion { get; init; } = ForestVersion.Second;

    /// <summary>Lanes buy parallel work with leftover comparisons, which pays only when those are free.</summary>
    public static int DefaultLanes(InputKind kind) => kind == InputKind.Simulator ? 8 : 1;

    /// <summary>The first setting out of its range, with the range, or null when all are usable.</summary>
    public Fault? FindProblem() =>
        this switch
        {
            { Count: < 1 } => OutOfRange(RunSetting.Count, "at least 1", Count),
            { Budget: < 1 } => OutOfRange(RunSetting.Budget, "at least 1", Budget),
            { Lanes: < 1 or > Limits.Lanes } => OutOfRange(RunSetting.Lanes, $"from 1 to {Limits.Lanes}", Lanes),
            { BlockSize: < 1 or > Limits.BlockSize } => OutOfRange(
                RunSetting.BlockSize,
                $"from 1 to {Limits.BlockSize}",
                BlockSize
            ),
            { Epsilon: not (null or (> 0 and < 1)) } => OutOfRange(RunSetting.Epsilon, "between 0 and 1", Epsilon),
            { Delta: not (> 0 and < 1) } => OutOfRange(RunSetting.Delta, "between 0 and 1", Delta),
            _ => MethodCatalog.Of(Method).FindProblem(this),
        };

    /// <summary>
    /// Without the rules that the release of stored format 1 lacks. It would pass over them, and give other samples.
    /// </summary>
    public RunSettings ForFormat1() =>
        this with
        {
            ForestVersion = Method == Method.Forest ? ForestVersion.First : ForestVersion,
            GuardsFeed = false,
            CountLimit = null,
        };

    private static Fault OutOfRange<T>(Setting setting, string range, T value) =>
        Fault.Usage($"{setting} must be {range}, not {value}.");
}
