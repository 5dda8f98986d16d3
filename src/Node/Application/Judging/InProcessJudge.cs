using DistributedSampler.Core;
using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Node.Application.Judging;

/// <summary>A judge that is a function, and answers at once, as a simulation's does.</summary>
internal sealed class InProcessJudge(Func<Question, Verdict> decide) : IJudge
{
    private readonly List<JudgeReply> _replies = [];

    public bool HasFinished { get; private set; }

    public void Put(JudgeQuestion question) => _replies.Add(new JudgeReply(question.Id, decide(question.Numbered)));

    public void Receive(List<JudgeReply> replies, TimeSpan wait)
    {
        replies.AddRange(_replies);
        _replies.Clear();
    }

    public void Finish() => HasFinished = true;

    public void Dispose() { }
}
