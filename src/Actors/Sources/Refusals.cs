using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Actors.Sources;

/// <summary>Why a run turns a request down.</summary>
internal static class Refusals
{
    public static readonly Refusal Ended = new(RefusalKind.Conflict, "The run has ended. Start a new one.");

    public static readonly Refusal InputClosed = new(
        RefusalKind.Conflict,
        "The run's input is closed. Start a new run."
    );

    public static readonly Refusal HasOwnSource = new(
        RefusalKind.Conflict,
        "This run has its own source of comparisons. Start one with the source \"push\"."
    );

    public static readonly Refusal DoesNotAsk = new(
        RefusalKind.Conflict,
        "This run asks no questions. Start one with the source \"ask\"."
    );

    public static readonly Refusal SimulatorHasNoEnd = new(
        RefusalKind.Conflict,
        "A simulator has no end to its input. Cancel the run instead."
    );

    public static readonly Refusal KeyReused = new(
        RefusalKind.Invalid,
        "This Idempotency-Key was used before with a different body. Give each batch a key of its own."
    );

    public static readonly Refusal TooManyItems = new(
        RefusalKind.Invalid,
        $"The run would have more than {Limits.Items:N0} items, which is the limit."
    );

    public static readonly Refusal Behind = new(
        RefusalKind.Backlog,
        $"{FeedWriter.Backlog:N0} comparisons are waiting for the workers, which is the limit. "
            + "Nothing was added; send the batch again shortly."
    );

    public static readonly Refusal Interrupted = new(
        RefusalKind.Unavailable,
        "The run is pausing or moving, and this request may or may not have been stored. "
            + "Send it again with the same Idempotency-Key."
    );

    public static readonly Refusal AskingInterrupted = new(
        RefusalKind.Unavailable,
        "The run is pausing or moving. Send the request again: an answer that is sent twice counts once."
    );

    public static Refusal NeverLent(string id) =>
        new(
            RefusalKind.Invalid,
            $"The run has lent no question with the id {SafeText.Quote(id)}, so none of these answers was added. "
                + "Send each answer with the id that its question came with."
        );

    /// <summary>For a request that only a run which listens can carry out.</summary>
    public static Refusal ByAskingRun(IRunRequest request)
    {
        var detail = request switch
        {
            ChooseItems => "The items of a run that asks cannot change. Start a new run.",
            CloseInput => "A run that asks has no input to close. Cancel the run instead.",
            _ => "This run takes only answers to its own questions. "
                + "For comparisons, start one with the source \"push\".",
        };
        return new Refusal(RefusalKind.Conflict, detail);
    }

    public static Refusal NoSuchItem(string name) =>
        new(
            RefusalKind.Invalid,
            $"The run's input has no item named '{name}'. Choose among the items of its estimate."
        );
}
