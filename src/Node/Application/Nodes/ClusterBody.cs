namespace DistributedSampler.Node.Application.Nodes;

internal sealed record MemberBody(string Address, string Status, long BlocksDone, int Workers, string? Url);

internal sealed record DepartureBody(string Address, bool Graceful, DateTimeOffset At);

internal sealed record FailoverBody(string Run, string From, string To, DateTimeOffset At);

/// <param name="Self">The node that answers.</param>
/// <param name="Problem">Why it is not ready, if it is not.</param>
/// <param name="Members">The cluster as it sees it.</param>
/// <param name="Departed">Nodes that it has seen leave and that have not come back.</param>
/// <param name="Failovers">The latest moves of running runs from one node to another.</param>
internal sealed record ClusterBody(
    string Self,
    string? Problem,
    IEnumerable<MemberBody> Members,
    IEnumerable<DepartureBody> Departed,
    IEnumerable<FailoverBody> Failovers
);

internal sealed record ProbeBody(string Status);
