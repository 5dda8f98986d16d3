using System.Security.Cryptography;
using System.Text;
using DistributedSampler.Actors.Clustering;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Node.Application.Runs.Asking;
using DistributedSampler.Node.Application.Sampling;

namespace DistributedSampler.Node.Application.Runs;

/// <summary>Checks a request for a run, stores the run and wakes it. Closing one needs its feeds too.</summary>
internal sealed class RunStarter(RunGateway runs, FeedCatalog feeds)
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

    public async Task<RunView> Start(StartRun request, string? key)
    {
        if (request.Items?.Any(item => item?.Picture is not null) == true)
            throw new Fault("Only the items of a poll have pictures.", "POST /v1/polls starts one.").ToException();

        var sources = SourcesOf(request);
        if (sources is [RunSpec.Ask])
            return await StartAsking(request, key);

        AskingStart.RefuseAskingSettings(request);
        var items = request.Items is null ? null : ItemsOf([.. request.Items.Select(item => item?.Name!)]);
        var input = SimulationSpec.IsSpec(sources[0])
            ? SampleInput.OfSimulation(sources[0], request.Resolve(InputKind.Simulator), items)
            : SampleInput.OfFeeds(sources, request.Resolve(InputKind.Feed), items);
        var spec = input.Spec with
        {
            AdmitsNewItems = input.Spec.Kind == InputKind.Feed && (request.AdmitNewItems ?? items is null),
            PublishTo = request.Publish,
        };
        if ((FindProblem(spec) ?? await feeds.FindUnsuitable(spec)) is { } fault)
            throw fault.ToException();

        spec = spec with { HasReusableId = key is not null };
        return await Start(input with { Spec = spec }, request.Name, key);
    }

    /// <summary>The run goes on to read whatever its feeds hold now.</summary>
    public async Task<RunView> Close(string id)
    {
        var run = await runs.Stored(id);
        return await runs.Command(id, await feeds.CloseOf(run.Spec));
    }

    public Task<RunView> Start(SampleInput input, string? name, string? key, NamedSides? sides = null)
    {
        sides ??= NamedSides.Empty;
        var upload = input.Dataset is null ? null : input.Source;
        return Create(input.Spec, name, key, spec => runs.Store.Create(spec, input.Size, input.Names, upload, sides));
    }

    private Task<RunView> StartAsking(StartRun request, string? key)
    {
        var start = AskingStart.Of(request);
        if (FindProblem(start.Spec) is { } fault)
            throw fault.ToException();

        var store = runs.Store.Asking;

        // Answers cost money, so a retry must not be given a run on other items.
        bool HasSameItems(string id) =>
            runs.Store.ReadNames(id).SequenceEqual(start.Names) && store.ReadTexts(id).SequenceEqual(start.Texts);

        return Create(
            start.Spec,
            request.Name,
            key,
            spec => store.Create(spec, start.Names, start.Texts),
            HasSameItems
        );
    }

    /// <param name="asked">The run, without its id.</param>
    /// <param name="name">To know it by.</param>
    /// <param name="key">The request's idempotency key.</param>
    /// <param name="store">Stores the run, or returns false if an earlier try has.</param>
    /// <param name="isSameInput">Whether the run that an earlier try stored under an id has this one's input.</param>
    public async Task<RunView> Create(
        RunSpec asked,
        string? name,
        string? key,
        Func<RunSpec, bool> store,
        Func<string, bool>? isSameInput = null
    )
    {
        if (name?.Length > LongestName)
        {
            throw new Fault(
                $"{StartRun.NameSetting} has {name.Length:N0} characters, and the limit is {LongestName}."
            ).ToException();
        }

        var node = await runs.Member();
        var spec = asked with { Id = IdFor(key), Name = name ?? "", Created = DateTimeOffset.UtcNow };
        if (node.HasFormat1Member)
            spec = spec with { Settings = spec.Settings.ForFormat1() };
        RequireUpgraded(node, spec);
        if (runs.Store.ListAwake().Count >= MostRunning && runs.Store.Find(spec.Id) is null)
        {
            throw new RejectedException(
                Rejection.Busy,
                $"{MostRunning:N0} runs are running, which is the limit.",
                "Cancel some, or wait for them to end."
            );
        }

        var isRetry = !store(spec);
        var run = await runs.Stored(spec.Id);
        if (isRetry && (!AreAlike(run.Spec, spec) || isSameInput?.Invoke(spec.Id) == false))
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

    /// <summary>Any member may come to own a run, so each must be able to.</summary>
    private static void RequireUpgraded(ClusterNode node, RunSpec spec)
    {
        if (node.MembersBefore(spec.Format) is not [_, ..] older)
            return;
        throw new RejectedException(
            Rejection.Unavailable,
            $"This kind of run needs a later release than that of the node at {string.Join(", ", older)}.",
            "Upgrade every node, and try again."
        );
    }

    /// <summary>A key decides the id, so that a retry finds the run that the first try made.</summary>
    private static string IdFor(string? key)
    {
        var bytes = key is null
            ? RandomNumberGenerator.GetBytes(RunGateway.IdLength)
            : SHA256.HashData(Encoding.UTF8.GetBytes(key));
        return Convert.ToHexStringLower(bytes)[..RunGateway.IdLength];
    }

    /// <summary>
    /// A retry that gave no seed is dealt a new one, and one that comes after an upgrade new rules, so both are left out.
    /// </summary>
    private static bool AreAlike(RunSpec stored, RunSpec asked) =>
        stored.Sources.SequenceEqual(asked.Sources)
        && Equals(stored.Asking?.Requested(), asked.Asking?.Requested())
        && stored.Settings.ForFormat1() == asked.Settings.ForFormat1() with { Seed = stored.Settings.Seed }
        && stored.DeclaredItems == asked.DeclaredItems;

    /// <summary>No source names a file or an address: a request must not make a node open either.</summary>
    private string[] SourcesOf(StartRun request)
    {
        if (request is { Source: not null, Sources: not null } || request.Sources?.Length is 0 or > MostFeeds)
            throw new InvalidInputException($"Give either source, or sources with 1 to {MostFeeds} feeds.");

        var sources = request.Sources ?? [request.Source ?? RunSpec.Pushed];
        if (sources is [{ } only] && (only == RunSpec.Ask || SimulationSpec.IsSpec(only)))
            return sources;
        foreach (var source in sources)
        {
            if (source == RunSpec.Pushed || feeds.Knows(source ?? ""))
                continue;
            if (source == RunSpec.Ask)
                throw new InvalidInputException("The source \"ask\" must be a run's only one.");

            var known = feeds.Usages.Prepend(RunSpec.Ask).Prepend(RunSpec.Pushed).Select(usage => $"\"{usage}\"");
            throw new Fault(
                $"The source {SafeText.Quote(source)} is not known.",
                $"Use {string.Join(", ", known)} or one simulation such as \"sim:complete,items=8\".",
                "A file goes to POST /v1/uploads."
            ).ToException();
        }

        return [.. sources.Distinct()];
    }

    private Fault? FindProblem(RunSpec spec)
    {
        if (spec is { Kind: InputKind.Feed, AdmitsNewItems: false, DeclaredItems: 0 })
        {
            return new Fault(
                $"{StartRun.AdmitNewItemsSetting} is false and no items are listed, so the run would have none.",
                "List its items."
            );
        }

        return feeds.FindProblem(spec);
    }
}
