using Akka.Actor;
using Akka.Cluster;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Actors.Workers;
using DistributedSampler.Contracts;

namespace DistributedSampler.Actors.Clustering;

/// <summary>The members of an Akka cluster, as a run's actors use them.</summary>
internal sealed class ClusterNodes(ActorSystem system) : INodes
{
    private static readonly TimeSpan MajorityTime = TimeSpan.FromSeconds(4);

    private readonly Cluster _cluster = Cluster.Get(system);
    private readonly IActorRef _courier = system.ActorOf(Props.Create<Courier>(), Courier.Name);

    public string Self => NameOf(_cluster.SelfAddress);

    public static string NameOf(Address address) => $"{address.Host}:{address.Port}";

    public static bool Knows(Member member, int format) =>
        format == 1 || member.HasRole(ClusterSettings.RoleFor(format));

    public void TellPools(IWireMessage message, IActorRef sender, int format)
    {
        var state = _cluster.State;
        foreach (var member in state.Members.Except(state.Unreachable))
        {
            if (member.Status == MemberStatus.Up && Knows(member, format))
                PoolOf(member).Tell(message, sender);
        }
    }

    public void Send(IActorRef target, IWireMessage message, IActorRef? sender = null)
    {
        if (target.Path.Address.HasLocalScope)
            target.Tell(message, sender);
        else
            _courier.Tell(Courier.Outgoing.Of(target, message, sender));
    }

    /// <summary>
    /// The split-brain resolver takes seconds to down a minority. Asking before each commit silences it at once,
    /// by the resolver's own rule: of two equal halves, the one with the lowest address goes on.
    /// </summary>
    public async Task ConfirmMajority()
    {
        List<Member> members =
        [
            .. _cluster.State.Members.Where(member => member.Status is MemberStatus.Up or MemberStatus.Leaving),
        ];
        var answered = members.FindAll(member => member.Address == _cluster.SelfAddress);
        if (answered.Count == 0)
            throw NoMajority();
        if (IsMajority(answered, members))
            return;

        var pings = members.Except(answered).Select(Ping).ToList();
        await foreach (var ping in Task.WhenEach(pings))
        {
            if (await ping is { } member)
                answered.Add(member);
            if (IsMajority(answered, members))
                return;
        }

        throw NoMajority();
    }

    public async Task<PoolReport?> ReportOf(Member member, TimeSpan patience)
    {
        try
        {
            return await PoolOf(member).Ask<PoolReport>(new GetPoolReport(), patience);
        }
        catch (AskTimeoutException)
        {
            return null;
        }
    }

    /// <summary>Like Ask, for a request of any size.</summary>
    public Task<IWireMessage> Ask(IActorRef target, IWireMessage request, TimeSpan patience)
    {
        if (target.Path.Address.HasLocalScope)
            return target.Ask<IWireMessage>(request, patience);

        object Outgoing(IActorRef replyTo) => Courier.Outgoing.Of(target, request, replyTo);
        return _courier.Ask<IWireMessage>(Outgoing, patience, CancellationToken.None);
    }

    private static StoreException NoMajority() => new("This node cannot reach most of its cluster.");

    private static bool IsMajority(List<Member> answered, List<Member> members)
    {
        var isHalf = 2 * answered.Count == members.Count;
        return isHalf ? answered.Contains(members[0]) : 2 * answered.Count > members.Count;
    }

    private ActorSelection PoolOf(Member member) =>
        system.ActorSelection(new RootActorPath(member.Address) / "user" / WorkerPool.Name);

    private async Task<Member?> Ping(Member member) => await ReportOf(member, MajorityTime) is null ? null : member;
}
