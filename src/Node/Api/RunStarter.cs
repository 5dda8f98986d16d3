using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Node.Cli.Sampling;
using Microsoft.AspNetCore.Http;

namespace DistributedSampler.Node.Api;

/// <summary>Checks a request for a run, stores the run and wakes it.</summary>
internal sealed partial class RunStarter(RunGateway runs, bool hasNats)
{
    private const int MostRunning = 1000;
    private const int MostFeeds = 16;
    private const int LongestName = 200;

    public static string[] ItemsOf(string[]? items)
    {
        if (items is null || items.Any(item => item is null))
            throw new InvalidInputException("items must be a list of names.");
        var names = new ItemNames(items).All;
        if (names.Count < items.Length)
            throw new InvalidInputException(
                $"items names {SafeText.Quote(items.Select(ItemNames.Normalize).CountBy(name => name).First(name => name.Value > 1).Key)} twice. List each item once."
            );
        return names.Count >= 2 ? [.. names] : throw new InvalidInputException("items must name at least two items.");
    }

    public static RunSettings Resolve(RunWishes wishes, InputKind kind, bool keepOrder = false) =>
        wishes.Resolve(kind, keepOrder, (setting, problem) =>
            new InvalidInputException($"{setting.Replace('-', '_')} {problem}.")
        );

    public Task<RunView> Start(StartRun request, string? key)
    {
        var sources = SourcesOf(request);
        var items = request.Items is null ? null : ItemsOf(request.Items);
        var wishes = new RunWishes
        {
            Method = Requests.Word<Method>("method", request.Method),
            Seed = request.Seed,
            Count = request.Count,
            Budget = request.Budget,
            Lanes = request.Lanes,
            BlockSize = request.BlockSize,
            Epsilon = request.Epsilon,
            Delta = request.Delta,
        };
        var input = SimulationSpec.IsSpec(sources[0])
            ? SampleInput.OfSimulation(sources[0], Resolve(wishes, InputKind.Simulator), items, "items")
            : SampleInput.OfFeeds(sources, Resolve(wishes, InputKind.Feed), items);

        var admits = input.Spec.Kind == InputKind.Feed && (request.AdmitNewItems ?? items is null);
        if (input.Spec.Kind == InputKind.Feed && !admits && items is null)
            throw new InvalidInputException(
                "admit_new_items is false and no items are listed, so the run would have none. List its items."
            );
        if (request.Publish is { } subject && !Subject().IsMatch(subject))
            throw new InvalidInputException(
                $"publish is {SafeText.Quote(subject)}, and must be a NATS subject of letters, digits, - and _, with dots between its parts."
            );
        if (!hasNats && (request.Publish is not null || input.Spec.Streams.Any()))
            throw new InvalidInputException("This node has no NATS server. Start every node with --nats URL.");
        return Start(
            input with
            {
                Spec = input.Spec with { AdmitsNewItems = admits, PublishTo = request.Publish },
            },
            request.Name,
            key
        );
    }

    /// <summary>A key decides the id, so that a retry finds the run that the first try made.</summary>
    public async Task<RunView> Start(SampleInput input, string? name, string? key)
    {
        if (name?.Length > LongestName)
            throw new InvalidInputException($"name has {name.Length:N0} characters, and the limit is {LongestName}.");

        var node = await runs.Member();
        var id = Convert.ToHexStringLower(
            key is null
                ? RandomNumberGenerator.GetBytes(RunGateway.IdLength)
                : SHA256.HashData(Encoding.UTF8.GetBytes(key))
        )[..RunGateway.IdLength];
        var spec = input.Spec with { Id = id, Name = name ?? "", Created = DateTimeOffset.UtcNow };
        if (runs.Store.ListAwake().Count >= MostRunning && runs.Store.Find(id) is null)
            throw new ProblemException(
                StatusCodes.Status429TooManyRequests,
                $"{MostRunning:N0} runs are running, which is the limit. Cancel some, or wait for them to end."
            );

        runs.Store.Create(spec, input.Size, input.Names, input.Dataset is null ? null : input.Source);
        var run = await runs.Stored(id);

        // A retry that gave no seed is dealt a new one, so the seed is left out of this.
        if (
            !run.Spec.Sources.SequenceEqual(spec.Sources)
            || run.Spec.Settings with { Seed = 0 } != spec.Settings with { Seed = 0 }
            || run.Spec.DeclaredItems != spec.DeclaredItems
        )
            throw new ProblemException(
                StatusCodes.Status422UnprocessableEntity,
                "This Idempotency-Key started a run with other settings. Give each run a key of its own."
            );
        node.Wake(id);
        return run;
    }

    /// <summary>No source names a file or an address: a request must not make a node read the one or connect to the other.</summary>
    private static string[] SourcesOf(StartRun request)
    {
        if (request is { Source: not null, Sources: not null } || request.Sources?.Length is 0 or > MostFeeds)
            throw new InvalidInputException($"Give either source, or sources with 1 to {MostFeeds} feeds.");

        var sources = request.Sources ?? [request.Source ?? RunSpec.Pushed];
        if (sources is [{ } only] && SimulationSpec.IsSpec(only))
            return sources;
        if (sources.Where(source => !Feed().IsMatch(source ?? "")).ToList() is [var unknown, ..])
            throw new InvalidInputException(
                $"The source {SafeText.Quote(unknown)} is not known. Use \"push\", \"nats:STREAM\" or one simulation such as \"sim:complete,items=8\". A file goes to POST /v1/uploads."
            );
        return [.. sources.Distinct()];
    }

    [GeneratedRegex(@"^(push|nats:[A-Za-z0-9_-]{1,255})\z")]
    private static partial Regex Feed();

    [GeneratedRegex(@"^(?=.{1,255}\z)[A-Za-z0-9][A-Za-z0-9_-]*(\.[A-Za-z0-9_-]+)*\z")]
    private static partial Regex Subject();
}
