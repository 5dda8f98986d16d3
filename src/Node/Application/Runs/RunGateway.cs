using System.Collections.Immutable;
using System.Text.RegularExpressions;
using DistributedSampler.Actors.Clustering;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Application.Nodes;

namespace DistributedSampler.Node.Application.Runs;

/// <summary>Reaches any run from this node. Its methods throw <see cref="RejectedException"/>.</summary>
internal sealed partial class RunGateway(NodeHost host) : IDisposable
{
    public const int IdLength = 12;

    private static readonly TimeSpan JoinTime = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan ViewTime = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan CancelTime = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan RequestTime = TimeSpan.FromSeconds(10);

    public SqlStore Store => host.Store;

    public RunCache Cache { get; } = new();

    /// <summary>A node that is not in its cluster may be the minority of a partition, and answers for no run.</summary>
    public async Task<ClusterNode> Member()
    {
        var until = DateTime.UtcNow + JoinTime;
        while (host.NotAMember is { } reason)
        {
            if (DateTime.UtcNow > until)
                throw new RejectedException(Rejection.Unavailable, reason);
            await Task.Delay(50);
        }

        return host.Node!;
    }

    public async Task<T> Ask<T>(string id, IRunRequest request)
    {
        var node = await Member();
        return await node.Ask(Checked(id), request, RequestTime) switch
        {
            T reply => reply,
            Refusal refusal => throw RejectedException.Of(refusal),
            _ => throw NoAnswer(request),
        };
    }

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
            if (StoredEvenIfDamaged(id) is ({ IsAtRest: true } or { IsDamaged: true }) and var settled)
                return settled;
        }
        catch (StoreException error)
        {
            if (await node.Ask(id, new GetRun(), ViewTime) is RunView known)
                return Paused(known, error.Message);
            throw;
        }

        var reply = await node.Ask(id, new GetRun(), ViewTime);
        if (reply is RunView view)
            return view;
        var reason = (reply as Refusal)?.Detail ?? "The run is starting, or moving to another node.";
        return Paused(await Stored(id), reason);
    }

    /// <summary>A page of the runs, newest first, with what this node knows of pauses without asking another.</summary>
    public async Task<IEnumerable<RunView>> List(long offset, int limit)
    {
        await Member();
        return Store.List(offset, limit).Select(WithKnownPause);
    }

    /// <summary>The run once a command to it is durable.</summary>
    public async Task<RunView> Command(string id, IRunRequest command)
    {
        await Ask<Done>(id, command);
        return await Stored(id);
    }

    /// <summary>
    /// A run that cannot record the request itself, as while it is paused, is cancelled in the store.
    /// </summary>
    public async Task<RunView> Cancel(string id)
    {
        var node = await Member();
        var request = new CancelRun();
        var reply = await node.Ask(Checked(id), request, CancelTime);
        if (reply is Done)
            return StoredEvenIfDamaged(id);

        // A node of format 1 would go by the journal, and bring the run back.
        var refusal = reply as Refusal;
        if (refusal is { Kind: not RefusalKind.Unavailable } || node.MembersBefore(format: 2).Length > 0)
            throw refusal is null ? NoAnswer(request) : RejectedException.Of(refusal);

        Store.Cancel(id);

        // An owner that is well, and merely was not reached, finds out as it tries to record this.
        _ = node.Ask(id, request, ViewTime);
        return StoredEvenIfDamaged(id);
    }

    public async Task Delete(string id)
    {
        await Member();
        if (StoredEvenIfDamaged(id) is { Progress.Status: RunStatus.Running, IsDamaged: false })
            throw new RejectedException(Rejection.Conflict, "The run is still running.", "Cancel it first.");
        await Ask<Done>(id, new DeleteRun());
    }

    /// <summary>The run's item names, at least as many as it had in <paramref name="run"/>.</summary>
    public ImmutableList<string> Names(RunView run) =>
        Cache.Refresh<ImmutableList<string>>(run, known =>
            known?.Count >= run.Feed.Input.ItemCount ? known : Store.ReadNames(run.Spec.Id)
        );

    /// <summary>The items of an epoch, or with no number of the latest.</summary>
    public EpochBody Epoch(RunView run, int? number)
    {
        var latest = LatestEpoch(run);
        var epoch = number ?? Math.Max(0, latest);
        if (epoch > latest || Store.ReadEpoch(run.Spec.Id, epoch) is not { } items)
        {
            throw new RejectedException(
                Rejection.NotFound,
                $"Epoch {epoch} has not begun.",
                "Each sample names an epoch that has."
            );
        }

        var names = Names(run);
        return new EpochBody(epoch, items.Select(item => names[item]));
    }

    /// <summary>The latest epoch that sampled, or −1. A warm-up carries the number of the one it prepares.</summary>
    public static int LatestEpoch(RunView run) =>
        run.Progress.Epoch - (run.Progress.EpochKind == EpochKind.WarmUp ? 1 : 0);

    public void Dispose() => Cache.Dispose();

    private static RunView Paused(RunView run, string reason) =>
        run.Progress.Status == RunStatus.Running ? run with { Paused = reason } : run;

    private static string Checked(string id) => RunId().IsMatch(id) ? id : throw NotFound(id);

    private static RejectedException NotFound(string id) =>
        new(Rejection.NotFound, $"There is no run {SafeText.Quote(id)}.", "GET /v1/runs lists the runs.");

    private static RejectedException NoAnswer(IRunRequest request) =>
        new(
            Rejection.Unavailable,
            "The run did not answer in time, and may be moving to another node.",
            request is Push
                ? "Try again with the same Idempotency-Key, since the batch may have been stored."
                : "Try again."
        );

    [GeneratedRegex(@"^[0-9a-f]{12}\z")]
    private static partial Regex RunId();

    private RunView StoredEvenIfDamaged(string id) => Store.FindEvenIfDamaged(Checked(id)) ?? throw NotFound(id);

    private RunView WithKnownPause(RunView stored)
    {
        var reason = stored.Paused ?? host.Board.Find(stored.Spec.Id)?.Paused ?? host.NotReady;
        return reason is null ? stored : Paused(stored, reason);
    }
}
