using DistributedSampler.Core.Runs;

namespace DistributedSampler.Contracts;

/// <summary>From a supervisor to a pool, which then pulls until it hears <see cref="NoWork"/>.</summary>
internal sealed record WorkWaiting : IWireMessage;

/// <summary>From a pool with room for one task. The reply repeats the ticket.</summary>
internal sealed record PullWork(long Ticket) : IWireMessage;

internal sealed record NoWork(long Ticket) : IWireMessage;

/// <summary>A task, on loan until the supervisor gives up waiting for it.</summary>
/// <param name="Ticket">The pull that this answers.</param>
/// <param name="Id">A result counts only while this is the task's current lease.</param>
/// <param name="RunId">The run.</param>
/// <param name="Source">Tells the worker where to get the block, which the message does not carry.</param>
/// <param name="Task">The work.</param>
internal sealed record Lease(long Ticket, long Id, string RunId, string Source, BlockTask Task) : IWireMessage;

internal sealed record LeaseDone(long Id, BlockResult Result) : IWireMessage;

internal sealed record LeaseFailed(long Id, string Reason) : IWireMessage;

/// <summary>One piece of a message on its way to an actor of another node.</summary>
/// <param name="Transfer">Numbers the sender's messages.</param>
/// <param name="Target">The path of the actor that gets the whole message.</param>
/// <param name="ReplyTo">The path of the actor that sent it.</param>
/// <param name="Manifest">The message's type.</param>
/// <param name="Length">The size of the whole message.</param>
/// <param name="Offset">Where this piece belongs.</param>
/// <param name="Bytes">The piece.</param>
internal sealed record Fragment(
    long Transfer,
    string Target,
    string ReplyTo,
    string Manifest,
    int Length,
    int Offset,
    ReadOnlyMemory<byte> Bytes
) : IWireMessage;

/// <summary>A fragment arrived, so one more may be sent.</summary>
internal sealed record FragmentTaken(long Transfer) : IWireMessage;
