using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Node.Application.Judging;

/// <summary>A question as a judge sees it. The texts are null if the items have none.</summary>
internal sealed record JudgeQuestion(string Id, string First, string Second, string? FirstText, string? SecondText)
{
    /// <summary>The same question by numbers, if its run is in this process.</summary>
    public Question Numbered { get; init; }
}

/// <summary>What a judge said to a question.</summary>
/// <param name="Id">The question's.</param>
/// <param name="Verdict">Null if it gave none, which counts as silence.</param>
/// <param name="Line">What it wrote in place of a verdict, for a message.</param>
internal readonly record struct JudgeReply(string Id, Verdict? Verdict, string? Line = null);

/// <summary>
/// Whoever answers: a process, the user or a simulation. One thread uses it, and no call waits for ever.
/// </summary>
internal interface IJudge : IDisposable
{
    /// <summary>It will answer no more, and was right to stop: the user quit, or it was told to finish.</summary>
    bool HasFinished { get; }

    /// <summary>Does not wait. The question may be held back until the next <see cref="Receive"/>.</summary>
    void Put(JudgeQuestion question);

    /// <summary>Adds the replies that have come, waiting at most so long for the first.</summary>
    /// <exception cref="JudgeException">The judge has failed. The replies before that were added.</exception>
    void Receive(List<JudgeReply> replies, TimeSpan wait);

    /// <summary>Says that no more questions will come. Replies still may.</summary>
    void Finish();
}

/// <summary>The judge cannot go on. The answers and draws so far stand.</summary>
internal sealed class JudgeException(Phrase cause, params Phrase[] remedies) : Exception(cause.ToString())
{
    public Fault Fault { get; } = new(cause, remedies);
}
