using System.CommandLine;
using System.Security.Cryptography;
using DistributedSampler.Core;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Node.Cli.Sampling;

/// <summary>The flags that decide a run's samples. Each command has an instance of its own.</summary>
internal sealed class RunOptions
{
    private readonly Option<long?> _count = Choices.Whole(
        "--count",
        "How many samples to draw. [default: all that the input or budget yields]",
        1
    );
    private readonly Option<Method> _method = Choices.Option<Method>(
        "--method",
        "All four are exact. [default: forest for files, cftp for streams and simulations]"
    );
    private readonly Option<long?> _seed = Choices.Whole(
        "--seed",
        "The same input, seed and settings give the same samples. [default: a new one, which is printed]",
        long.MinValue
    );
    private readonly Option<long?> _budget = Choices.Whole(
        "--budget",
        "The most comparisons to use, learning included.",
        1
    );
    private readonly Option<long?> _lanes = Choices.Whole(
        "--lanes",
        "Coupling attempts that run side by side. [default: 8 for simulations, otherwise 1]",
        1,
        Limits.Lanes
    );
    private readonly Option<long?> _blockSize = Choices.Whole(
        "--block-size",
        "Comparisons in a block. [default: chosen for each epoch]",
        1,
        Limits.BlockSize
    );
    private readonly Option<double?> _epsilon = Choices.Number(
        "--epsilon",
        "For paper: the relative error that learning aims for. [default: 1/√n]",
        IsFraction,
        "between 0 and 1"
    );
    private readonly Option<double?> _delta = Choices.Number(
        "--delta",
        "For paper: the chance that learning misses it. [default: 0.05]",
        IsFraction,
        "between 0 and 1"
    );

    public void AddTo(Command command)
    {
        foreach (var option in (Option[])[_count, _method, _seed, _budget, _lanes, _blockSize, _epsilon, _delta])
            command.Options.Add(option);
    }

    public RunWishes Read(ParseResult parsed) =>
        new()
        {
            Method = parsed.GetResult(_method) is null ? null : parsed.GetValue(_method),
            Seed = parsed.GetValue(_seed),
            Count = parsed.GetValue(_count),
            Budget = parsed.GetValue(_budget),
            Lanes = (int?)parsed.GetValue(_lanes),
            BlockSize = (int?)parsed.GetValue(_blockSize),
            Epsilon = parsed.GetValue(_epsilon),
            Delta = parsed.GetValue(_delta),
        };

    private static bool IsFraction(double value) => value is > 0 and < 1;
}

/// <summary>The settings that a user gave, by flags or in a request. The rest take their defaults.</summary>
internal sealed record RunWishes
{
    public Method? Method { get; init; }

    public long? Seed { get; init; }

    public long? Count { get; init; }

    public long? Budget { get; init; }

    public int? Lanes { get; init; }

    public int? BlockSize { get; init; }

    public double? Epsilon { get; init; }

    public double? Delta { get; init; }

    /// <param name="kind">The input.</param>
    /// <param name="keepOrder">A table is taken in its own order, which only coupling may do when pairings depend on results.</param>
    /// <param name="refuse">Makes the error for a setting and its problem.</param>
    public RunSettings Resolve(InputKind kind, bool keepOrder, Func<string, string, Exception> refuse)
    {
        // A new seed stays below 2^53, so that every JSON reader keeps it whole.
        var seed = Seed ?? (BitConverter.ToInt64(RandomNumberGenerator.GetBytes(sizeof(long))) >>> 11);
        var settings = new RunSettings(
            Method ?? (kind == InputKind.Table && !keepOrder ? Core.Method.Forest : Core.Method.Cftp),
            seed
        )
        {
            Count = Count,
            Budget = Budget,
            Lanes = Lanes ?? RunSettings.DefaultLanes(kind),
            BlockSize = BlockSize,
            Epsilon = Epsilon,
            Delta = Delta ?? RunSettings.DefaultDelta,
        };
        if (settings.FindProblem() is { } fault) throw fault.ToException();
        if (kind == InputKind.Feed && BlockSize > Limits.FeedBlockSize)
            throw refuse("block-size", $"must be at most {Limits.FeedBlockSize} for a feed, not {BlockSize}");
        return settings;
    }
}
