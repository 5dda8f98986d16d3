using DistributedSampler.Contracts;

namespace DistributedSampler.Actors.Polls;

/// <summary>Why a poll turns a voter's request down.</summary>
internal static class PollRefusals
{
    public static readonly Refusal Closed = new(
        RefusalKind.Conflict,
        "The poll has closed, so none of these answers was added. Those that you gave before still count."
    );

    public static readonly Refusal Crowded = new(
        RefusalKind.Backlog,
        "New voters are arriving faster than the poll admits them. Try again in a moment."
    );

    public static Refusal Full(int voters) =>
        new(RefusalKind.Conflict, $"The poll has {voters:N0} voters, which is its limit. Tell whoever runs it.");

    public static Refusal NotYours(long id) =>
        new(
            RefusalKind.Invalid,
            $"This voter was given no question with the id '{id}', so none of these answers was added. "
                + "Send each answer with the id that its question came with, and with the same Voter header."
        );
}
