using DistributedSampler.Core.Faults;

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

    /// <summary>Lanes buy parallel work with comparisons left over at the end, a trade worth making only when those are free.</summary>
    public static int DefaultLanes(InputKind kind) => kind == InputKind.Simulator ? 8 : 1;

    /// <summary>The first setting out of its range, with the range, or null when all are usable.</summary>
    public Fault? FindProblem() =>
        FindWrongSetting() is var (setting, problem) ? Fault.Usage($"{setting} {problem}.") : null;

    private (Setting Setting, string Problem)? FindWrongSetting() =>
        this switch
        {
            { Count: < 1 } => (RunSetting.Count, $"must be at least 1, not {Count}"),
            { Budget: < 1 } => (RunSetting.Budget, $"must be at least 1, not {Budget}"),
            { Lanes: < 1 or > Limits.Lanes } => (RunSetting.Lanes, $"must be from 1 to {Limits.Lanes}, not {Lanes}"),
            { BlockSize: < 1 or > Limits.BlockSize } => (
                RunSetting.BlockSize,
                $"must be from 1 to {Limits.BlockSize}, not {BlockSize}"
            ),
            { Epsilon: not (null or (> 0 and < 1)) } => (RunSetting.Epsilon, $"must be between 0 and 1, not {Epsilon}"),
            { Delta: not (> 0 and < 1) } => (RunSetting.Delta, $"must be between 0 and 1, not {Delta}"),
            { Method: not Method.Paper, Epsilon: not null } => (RunSetting.Epsilon, "applies to the paper method only"),
            { Method: not Method.Paper, Delta: not DefaultDelta } => (RunSetting.Delta, "applies to the paper method only"),
            _ => null,
        };
}
