using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Node.Application.Sampling;

namespace DistributedSampler.Node.Application.Runs;

/// <summary>Checks a request for a run, stores the run and wakes it.</summary>
internal sealed partial class RunStarter(RunGateway runs, bool hasNats)
{
    private const int MostRunning = 1000;
    private const int MostFeeds = 16;
    private const int LongestName = 200;

    public static string[] ItemsOf(string[]? items)
    {
        if (items is null || items.Any(item => item is null))
            throw new Fault($"{SelectionSetting.Items} must be a list of names.").ToException();

        var names = new ItemNames(items).All;
        if (names.Count < items.Length)
        {
            var repeated = items.Select(ItemNames.Normalize).CountBy(name => name).First(name => name.Value > 1).Key;
            throw new Fault(
                $"{SelectionSetting.Items} names {SafeText.Quote(repeated)} twice.",
                "List each item once."
            ).ToException();
        }

        if (names.Count < 2)
            throw new Fault($"{SelectionSetting.Items} must name at least two items.").ToException();
        return [.. names];
    }

    public Task<RunView> Start(StartRun request, string? key)
    {
        var sources = SourcesOf(request);
        var items = request.Items is null ? null : ItemsOf(request.Items);
        var input = SimulationSpec.IsSpec(sources[0])
            ? SampleInput.OfSimulation(sources[0], request.Resolve(InputKind.Simulator), items)
            : SampleInput.OfFeeds(sources, request.Resolve(InputKind.Feed), items);
        var spec = input.Spec with
        {
            AdmitsNewItems = input.Spec.Kind == InputKind.Feed && (request.AdmitNewItems ?? items is null),
            PublishTo = request.Publish,
        };
        if (FindProblem(spec) is { } fault)
            throw fault.ToException();
        return Start(input with { Spec = spec }, request.Name, key);
    }

    public async Task<RunView> Start(SampleInput input, string? name, string? key)
    {
        if (name?.Length > LongestName)
        {
            throw new Fault(
                $"{StartRun.NameSetting} has {name.Length:N0} characters, and the limit is {LongestName}."
            ).ToException();
        }

        var node = await runs.Member();
        var spec = input.Spec with { Id = IdFor(key), Name = name ?? "", Created = DateTimeOffset.UtcNow };
        if (runs.Store.ListAwake().Count >= MostRunning && runs.Store.Find(spec.Id) is null)
        {
            throw new RejectedException(
                Rejection.Busy,
                $"{MostRunning:N0} runs are running, which is the limit.",
                "Cancel some, or wait for them to end."
            );
        }

        runs.Store.Create(spec, input.Size, input.Names, input.Dataset is null ? null : input.Source);
        var run = await runs.Stored(spec.Id);
        if (!AreAlike(run.Spec, spec))
        {
            throw new RejectedException(
                Rejection.Inconsistent,
                "This Idempotency-Key started a run with other settings.",
                "Give each run a key of its own."
            );
        }

        node.Wake(spec.Id);
        return run;
    }

    /// <summary>A key decides the id, so that a retry finds the run that the first try made.</summary>
    private static string IdFor(string? key)
    {
        var bytes = key is null
            ? RandomNumberGenerator.GetBytes(RunGateway.IdLength)
            : SHA256.HashData(Encoding.UTF8.GetBytes(key));
        return Convert.ToHexStringLower(bytes)[..RunGateway.IdLength];
    }

    /// <summary>A retry that gave no seed is dealt a new one, so the seed is left out.</summary>
    private static bool AreAlike(RunSpec stored, RunSpec asked) =>
        stored.Sources.SequenceEqual(asked.Sources)
        && stored.Settings == asked.Settings with { Seed = stored.Settings.Seed }
        && stored.DeclaredItems == asked.DeclaredItems;

    /// <summary>No source names a file or an address: a request must not make a node open either.</summary>
    private static string[] SourcesOf(StartRun request)
    {
        if (request is { Source: not null, Sources: not null } || request.Sources?.Length is 0 or > MostFeeds)
            throw new InvalidInputException($"Give either source, or sources with 1 to {MostFeeds} feeds.");

        var sources = request.Sources ?? [request.Source ?? RunSpec.Pushed];
        if (sources is [{ } only] && SimulationSpec.IsSpec(only))
            return sources;
        foreach (var source in sources)
        {
            if (Feed().IsMatch(source ?? ""))
                continue;
            throw new Fault(
                $"The source {SafeText.Quote(source)} is not known.",
                "Use \"push\", \"nats:STREAM\" or one simulation such as \"sim:complete,items=8\".",
                "A file goes to POST /v1/uploads."
            ).ToException();
        }

        return [.. sources.Distinct()];
    }

    [GeneratedRegex(@"^(push|nats:[A-Za-z0-9_-]{1,255})\z")]
    private static partial Regex Feed();

    [GeneratedRegex(@"^(?=.{1,255}\z)[A-Za-z0-9][A-Za-z0-9_-]*(\.[A-Za-z0-9_-]+)*\z")]
    private static partial Regex Subject();

    private Fault? FindProblem(RunSpec spec)
    {
        if (spec is { Kind: InputKind.Feed, AdmitsNewItems: false, DeclaredItems: 0 })
        {
            return new Fault(
                $"{StartRun.AdmitNewItemsSetting} is false and no items are listed, so the run would have none.",
                "List its items."
            );
        }

        if (spec.PublishTo is { } subject && !Subject().IsMatch(subject))
        {
            return new Fault(
                $"{StartRun.PublishSetting} is {SafeText.Quote(subject)}, "
                    + $"and must be a NATS subject of letters, digits, - and _, with dots between its parts."
            );
        }

        if (!hasNats && (spec.PublishTo is not null || spec.Streams.Any()))
            return new Fault("This node has no NATS server.", "Give every node the server's URL when it starts.");
        return null;
    }
}
