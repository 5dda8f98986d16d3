using System.Collections.Immutable;
using System.Text.RegularExpressions;
using DistributedSampler.Actors.Clustering;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Node.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Caching.Memory;

namespace DistributedSampler.Node.Api;

/// <summary>How routes reach any run from this node. Its methods throw <see cref="ProblemException"/>.</summary>
internal sealed partial class RunGateway(NodeHost host) : IDisposable
{
    public const int IdLength = 12;

    private static readonly TimeSpan JoinTime = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan ViewTime = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RequestTime = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan CacheTime = TimeSpan.FromSeconds(30);

    private readonly MemoryCache _cache = new(new MemoryCacheOptions { ExpirationScanFrequency = CacheTime });

    public SqlStore Store => host.Store;

    /// <summary>A node that is not in its cluster may be the minority of a partition, and answers for no run.</summary>
    public async Task<ClusterNode> Member()
    {
        for (var until = DateTime.UtcNow + JoinTime; host.NotAMember is { } reason; await Task.Delay(50))
        {
            if (DateTime.UtcNow > until)
                throw new ProblemException(StatusCodes.Status503ServiceUnavailable, reason);
        }

        return host.Node!;
    }

    public async Task<T> Ask<T>(string id, IRunRequest request) =>
        await (await Member()).Ask(Checked(id), request, RequestTime) switch
        {
            T reply => reply,
            Refusal refusal => throw ProblemException.Of(refusal),
            _ => throw new ProblemException(
                StatusCodes.Status503ServiceUnavailable,
                "The run did not answer in time, and may be moving to another node. Try again"
                    + (request is Push ? " with the same Idempotency-Key, since the batch may have been stored." : ".")
            ),
        };

    /// <summary>The run as the store has it, which needs no answer from its node.</summary>
    public async Task<RunView> Stored(string id)
    {
        await Member();
        return Store.Find(Checked(id)) ?? throw NotFound(id);
    }

    /// <summary>The run as its own node sees it, or as stored while that node does not answer.</summary>
    public async Task<RunView> View(string id)
    {
        var node = await Member();
        try
        {
            if (await Stored(id) is { IsAtRest: true } ended)
                return ended;
        }
        catch (StoreException error)
        {
            return await node.Ask(id, new GetRun(), ViewTime) is RunView known
                ? Paused(known, error.Message)
                : throw StoreException.From(error);
        }

        var reply = await node.Ask(id, new GetRun(), ViewTime);
        return reply as RunView
            ?? Paused(
                await Stored(id),
                (reply as Refusal)?.Detail ?? "The run is starting, or moving to another node."
            );
    }

    /// <summary>Adds what this node knows of a pause without asking any other.</summary>
    public RunView WithKnownPause(RunView stored) =>
        (host.Board.Find(stored.Spec.Id)?.Paused ?? host.NotReady) is { } reason ? Paused(stored, reason) : stored;

    /// <summary>The run's item names, at least as many as it had in <paramref name="run"/>.</summary>
    public ImmutableList<string> Names(RunView run) =>
        Cached<ImmutableList<string>>(run, known =>
            known?.Count >= run.Feed.Input.ItemCount ? known : Store.ReadNames(run.Spec.Id)
        );

    /// <summary>The leaderboard of every comparison acknowledged so far. It is fitted again only when there are more.</summary>
    public async Task<(Learned Learned, Leaderboard Board)> Estimate(string id, Scale scale = Scale.Log)
    {
        // A run's end is in the store before its actor hears of it, and whoever has seen that end must get the last counts.
        var run = await Stored(id);
        while (
            run.Progress.Status != Core.RunStatus.Running
            && await Ask<RunView>(id, new GetRun()) is { Progress.Status: Core.RunStatus.Running, Paused: null }
        )
            await Task.Delay(10);

        var learned = await Ask<Learned>(id, new GetLearned());
        var fitted = Cached<Fitted>(run, known =>
            known?.Number == learned.Number && known.Items == learned.Names.Length && known.Board.Scale == scale
                ? known
                : new Fitted(
                    learned.Number,
                    learned.Names.Length,
                    Leaderboard.Of(
                        learned.Names,
                        learned.Counts,
                        new LeaderboardOptions { Scale = scale, WarmStart = known?.Board }
                    )
                )
        );
        return (learned, fitted.Board);
    }

    /// <summary>Keeps one value of each type for a run while it is being asked for. Requests wait for one refresh rather than each make their own.</summary>
    public T Cached<T>(RunView run, Func<T?, T> refresh)
        where T : class
    {
        var slot = _cache.GetOrCreate(
            (run.Spec.Id, run.Spec.Created, typeof(T)),
            _ => new Slot<T>(),
            new MemoryCacheEntryOptions { SlidingExpiration = CacheTime }
        )!;
        lock (slot)
            return slot.Value = refresh(slot.Value);
    }

    public void Dispose() => _cache.Dispose();

    private static RunView Paused(RunView run, string reason) =>
        run.Progress.Status == Core.RunStatus.Running ? run with { Paused = reason } : run;

    private static string Checked(string id) => RunId().IsMatch(id) ? id : throw NotFound(id);

    private static ProblemException NotFound(string id) =>
        new(StatusCodes.Status404NotFound, $"There is no run {SafeText.Quote(id)}. GET /v1/runs lists the runs.");

    [GeneratedRegex(@"^[0-9a-f]{12}\z")]
    private static partial Regex RunId();

    private sealed record Fitted(long Number, int Items, Leaderboard Board);

    private sealed class Slot<T>
    {
        public T? Value { get; set; }
    }
}
