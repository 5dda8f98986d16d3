using DistributedSampler.Core;

namespace DistributedSampler.Node.Application.Judging;

/// <summary>An asking run, in this process or on a node, as its judge sees it.</summary>
internal interface IQuestionSource
{
    bool HasEnded { get; }

    /// <summary>At most so many questions that have not been put. There may be none for now.</summary>
    IEnumerable<JudgeQuestion> Next(int most);

    /// <summary>Whether an answer to it could still count toward a draw.</summary>
    bool Awaits(JudgeQuestion question);

    void Take(JudgeQuestion question, Verdict verdict);

    /// <summary>
    /// Takes an answer that came after its question was put again. It must not count toward a draw: the first of
    /// several answers is the quickest, and quick answers may differ from slow ones.
    /// </summary>
    void TakeLate(JudgeQuestion question, Verdict verdict);

    /// <summary>Makes the answers taken so far safe, and only then shows the draws that they led to.</summary>
    void Commit();
}
