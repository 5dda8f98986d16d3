using System.Text.Json;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application;
using DistributedSampler.Node.Application.Judging;
using DistributedSampler.Node.Application.Runs.Asking;

namespace DistributedSampler.Node.Cli.Remote;

/// <summary>An asking run on a node, whose questions are borrowed and answered over HTTP.</summary>
/// <param name="call">The command, which names the run.</param>
/// <param name="timeout">How long the judge may take over a question; null leaves that to the run.</param>
internal sealed class RemoteQuestions(RemoteCall call, TimeSpan? timeout) : IQuestionSource
{
    private const string Skip = "skip";

    private readonly HashSet<string> _borrowed = [];
    private readonly List<AnswerBody> _unposted = [];

    public bool HasEnded { get; private set; }

    public long Answered { get; private set; }

    public IEnumerable<JudgeQuestion> Next(int most)
    {
        if (most == 0)
            return [];

        var request = new QuestionRequest { Count = most, Timeout = timeout?.TotalSeconds };
        var lent = Post("/questions", request).Deserialize<QuestionList>(Json.Options)!;
        HasEnded = lent.Status != RunStatus.Running;
        _borrowed.UnionWith(lent.Questions.Select(question => question.Id));
        return lent.Questions.Select(body => new JudgeQuestion(
            body.Id,
            body.First,
            body.Second,
            body.FirstText,
            body.SecondText
        ));
    }

    public bool Awaits(JudgeQuestion question) => !HasEnded;

    public void Take(JudgeQuestion question, Verdict verdict)
    {
        Answered++;
        _borrowed.Remove(question.Id);
        _unposted.Add(new AnswerBody { Id = question.Id, Winner = Words.Of(verdict) });
    }

    /// <summary>It is dropped: the node knows one lease for all the tries, and would take it for the answer.</summary>
    public void TakeLate(JudgeQuestion question, Verdict verdict) { }

    public void Commit()
    {
        if (_unposted.Count > 0)
            Post("/answers", new AnswerList([.. _unposted]));
        _unposted.Clear();
    }

    /// <summary>Lets other judges have the unanswered questions without waiting for their time to run out.</summary>
    public void HandBack()
    {
        if (!HasEnded)
            _unposted.AddRange(_borrowed.Select(id => new AnswerBody { Id = id, Winner = Skip }));
        _borrowed.Clear();
        Commit();
    }

    /// <summary>Ctrl-C does not cut a request short, since it may carry answers.</summary>
    private JsonElement Post<T>(string route, T body)
    {
        var json = ApiClient.Body(ApiClient.ToJson(body), "application/json");
        return call.Api.Call(HttpMethod.Post, call.Run + route, json, CancellationToken.None).GetAwaiter().GetResult();
    }
}
