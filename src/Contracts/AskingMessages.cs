using DistributedSampler.Core;
using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Contracts;

/// <summary>From a judge with room for so many questions. The reply is <see cref="LentQuestions"/>.</summary>
/// <param name="Count">The most to lend.</param>
/// <param name="TimeoutSeconds">How long the judge may keep them; null for the run's own time-out.</param>
internal sealed record LendQuestions(int Count, double? TimeoutSeconds = null) : IRunRequest
{
    /// <summary>Tells a poll's voters apart.</summary>
    public string VoterKey { get; init; } = "";
}

/// <summary>A question on loan.</summary>
/// <param name="Id">Counts from 1. It is all that a judge sends back, so a question put again gets a new one.</param>
/// <param name="Question">What is asked.</param>
internal sealed record QuestionLease(long Id, Question Question);

/// <summary>Sent once the leases are durable. A running run lends none while enough are out.</summary>
internal sealed record LentQuestions(QuestionLease[] Leases, RunStatus Status) : IWireMessage
{
    /// <summary>Null unless the run is a poll.</summary>
    public VoterProgress? Voter { get; init; }
}

/// <param name="Lease">The id that the judge was lent.</param>
/// <param name="Verdict">Null hands the question back, to be put again.</param>
internal sealed record PostedAnswer(long Lease, Verdict? Verdict);

/// <summary>Adds answers, all or nothing. The reply is an <see cref="AnswerReceipt"/>, once they are durable.</summary>
internal sealed record PostAnswers(PostedAnswer[] Answers) : IRunRequest
{
    /// <summary>Tells a poll's voters apart.</summary>
    public string VoterKey { get; init; } = "";
}

/// <param name="Accepted">Answers that were stored now.</param>
/// <param name="Late">Those among them that count for the leaderboard alone.</param>
/// <param name="Repeated">Answers to leases that had one already, which added nothing.</param>
/// <param name="Skipped">Questions that were handed back.</param>
internal sealed record AnswerReceipt(int Accepted, int Late, int Repeated, int Skipped) : IWireMessage;
