using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core;

/// <summary>How <see cref="Comparisons.Sample"/> draws.</summary>
public sealed record SampleOptions
{
    /// <summary>The samples wanted; null for all that the comparisons or the budget give.</summary>
    public long? Count { get; init; }

    /// <summary>
    /// The same comparisons, seed and options give the same samples within a release. Null picks a new seed.
    /// </summary>
    public long? Seed { get; init; }

    /// <summary>The most comparisons that learning and sampling may use together; null for no limit.</summary>
    public long? Budget { get; init; }

    /// <summary>
    /// Null to choose from which sets were shown: <see cref="Method.Forest"/> for pairs, and <see cref="Method.Cftp"/>
    /// where larger sets suit it or with <see cref="KeepOrder"/>.
    /// </summary>
    public Method? Method { get; init; }

    /// <summary>
    /// Takes the comparisons in the order they were added, which must be the order they happened in. Set it when
    /// pairings depended on earlier results, as in a knockout cup, since shuffling those biases the samples.
    /// </summary>
    public bool KeepOrder { get; init; }

    internal RunSettings ToSettings()
    {
        var method = Method ?? MethodCatalog.DefaultFor(pairingsMayFollowResults: KeepOrder);
        if (!Enum.IsDefined(method))
            throw new InvalidInputException(
                $"The method must be one of {string.Join(", ", MethodCatalog.Listening)}, not {method}."
            );

        var settings = new RunSettings(method, Seed ?? Random.Shared.NextInt64(1L << 53))
        {
            Count = Count,
            Budget = Budget,
        };
        return settings.FindProblem() is { } fault ? throw fault.ToException() : settings;
    }
}
