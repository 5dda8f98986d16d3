using DistributedSampler.Contracts;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Node.Application.Runs;

/// <summary>Why a node does not carry out a request that is well formed.</summary>
internal enum Rejection
{
    /// <summary>Nothing is wrong with the request, and it can be sent again.</summary>
    Unavailable,

    /// <summary>The node has as much of this work in hand as it takes.</summary>
    Busy,

    NotFound,

    /// <summary>The run is past taking such a request, or never could.</summary>
    Conflict,

    /// <summary>The request contradicts what the run or an earlier request says.</summary>
    Inconsistent,

    TooLarge,
}

internal sealed class RejectedException(Rejection kind, Fault fault) : Exception(fault.ToString())
{
    public RejectedException(Rejection kind, Phrase cause, params Phrase[] remedies)
        : this(kind, new Fault(cause, remedies)) { }

    public Rejection Kind => kind;

    public Fault Fault => fault;

    public static RejectedException Of(Refusal refusal)
    {
        var kind = refusal.Kind switch
        {
            RefusalKind.NotFound => Rejection.NotFound,
            RefusalKind.Conflict => Rejection.Conflict,
            RefusalKind.Invalid => Rejection.Inconsistent,
            RefusalKind.Backlog => Rejection.Busy,
            _ => Rejection.Unavailable,
        };
        return new RejectedException(kind, refusal.Detail);
    }
}
