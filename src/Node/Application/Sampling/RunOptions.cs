using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Application.Options;

namespace DistributedSampler.Node.Application.Sampling;

/// <summary>The settings that a user gave for a run, by flags or in a request. The rest take their defaults.</summary>
internal record RunOptions
{
    public static OptionTable<RunOptions> Table { get; } =
        new OptionTable<RunOptions>(new())
            .Whole(
                RunSetting.Count,
                "How many samples to draw. [default: all that the input or budget yields]",
                (1, long.MaxValue),
                (run, count) => run with { Count = count }
            )
            .Word<Method>(
                RunSetting.Method,
                "All four are exact. [default: forest for files of pairs, otherwise usually cftp]",
                (run, method) => run with { Method = method }
            )
            .Listing([.. MethodCatalog.Listening.Select(Words.Of)])
            .Whole(
                RunSetting.Seed,
                "The same input, seed and settings give the same samples. [default: a new one, which is reported]",
                (long.MinValue, long.MaxValue),
                (run, seed) => run with { Seed = seed }
            )
            .Whole(
                RunSetting.Budget,
                "The most comparisons to use, learning included.",
                (1, long.MaxValue),
                (run, budget) => run with { Budget = budget }
            )
            .Whole(
                RunSetting.Lanes,
                "Coupling attempts that run side by side. [default: 8 for simulations, otherwise 1]",
                (1, Limits.Lanes),
                (run, lanes) => run with { Lanes = (int)lanes }
            )
            .Whole(
                RunSetting.BlockSize,
                "Comparisons in a block. [default: chosen for each epoch]",
                (1, Limits.BlockSize),
                (run, size) => run with { BlockSize = (int)size }
            )
            .Number(
                RunSetting.Epsilon,
                "For paper: the relative error that learning aims for. [default: 1/√n]",
                IsFraction,
                "between 0 and 1",
                (run, epsilon) => run with { Epsilon = epsilon }
            )
            .Number(
                RunSetting.Delta,
                "For paper: the chance that learning misses it. [default: 0.05]",
                IsFraction,
                "between 0 and 1",
                (run, delta) => run with { Delta = delta }
            );

    /// <summary>Whether a file is taken in its own order rather than shuffled.</summary>
    public static OptionTable<bool> KeepOrderTable { get; } =
        new OptionTable<bool>(false).Switch(
            RunSetting.KeepOrder,
            "Take a file's rows in their order, as cftp needs when pairings depend on earlier results.",
            (_, keep) => keep
        );

    [JsonConverter(typeof(MethodConverter))]
    public Method? Method { get; init; }

    public long? Seed { get; init; }

    public long? Count { get; init; }

    public long? Budget { get; init; }

    public int? Lanes { get; init; }

    public int? BlockSize { get; init; }

    public double? Epsilon { get; init; }

    public double? Delta { get; init; }

    /// <param name="kind">The input.</param>
    /// <param name="keepOrder">A table is taken in its own order, as when pairings depend on results.</param>
    public RunSettings Resolve(InputKind kind, bool keepOrder = false)
    {
        var isShuffled = kind == InputKind.Table && !keepOrder;
        var method = Method ?? MethodCatalog.DefaultFor(pairingsMayFollowResults: !isShuffled);
        var settings = new RunSettings(method, Seed ?? NewSeed())
        {
            Count = Count,
            Budget = Budget,
            Lanes = Lanes ?? RunSettings.DefaultLanes(kind),
            BlockSize = BlockSize,
            Epsilon = Epsilon,
            Delta = Delta ?? RunSettings.DefaultDelta,
            CountLimit = RunCounts.DefaultLimit,
            GuardsFeed = kind == InputKind.Feed,
        };
        if (settings.FindProblem() is { } fault)
            throw fault.ToException();
        if (kind == InputKind.Feed && BlockSize > Limits.FeedBlockSize)
        {
            throw Fault
                .Usage($"{RunSetting.BlockSize} must be at most {Limits.FeedBlockSize} for a feed, not {BlockSize}.")
                .ToException();
        }

        return settings;
    }

    /// <summary>It stays below 2^53, so that every JSON reader keeps it whole.</summary>
    public static long NewSeed() => BitConverter.ToInt64(RandomNumberGenerator.GetBytes(sizeof(long))) >>> 11;

    private static bool IsFraction(double value) => value is > 0 and < 1;

    /// <summary>Reads a method as its option does, so that an error lists the methods.</summary>
    private sealed class MethodConverter : JsonConverter<Method?>
    {
        public override Method? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetString() is { Length: > 0 } word ? OptionValues.Word<Method>(RunSetting.Method, word) : null;

        public override void Write(Utf8JsonWriter writer, Method? value, JsonSerializerOptions options) =>
            writer.WriteStringValue(Words.Of(value!.Value));
    }
}
