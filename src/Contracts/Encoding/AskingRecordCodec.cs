using DistributedSampler.Core;
using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Contracts.Encoding;

/// <summary>Maps what the store holds of an asking run in asking.proto.</summary>
internal static class AskingRecordCodec
{
    public static Codec[] Codecs =>
        [
            Codec.Of<AnswerPage, Proto.AnswerPage>("answers.1", Proto.AnswerPage.Parser, ToProto, FromProto),
            Codec.Of<AskingEvents, Proto.AskingEvents>("ask-log.1", Proto.AskingEvents.Parser, ToProto, FromProto),
            Codec.Of<AskingSnapshot, Proto.AskingSnapshot>("ask.1", Proto.AskingSnapshot.Parser, ToProto, FromProto),
        ];

    public static Proto.AskingSpec ToProto(this AskingSpec spec) =>
        new()
        {
            Version = spec.Version,
            Distinct = spec.Distinct,
            BothOrders = spec.BothOrders,
            Spare = spec.Spare,
            TimeoutSeconds = spec.TimeoutSeconds,
            Poll = spec.Poll?.ToProto(),
        };

    public static AskingSpec FromProto(this Proto.AskingSpec spec) =>
        new(spec.Version, spec.Distinct, spec.BothOrders, spec.Spare, spec.TimeoutSeconds)
        {
            Poll = spec.Poll?.FromProto(),
        };

    public static Proto.AskingProgress ToProto(this AskingProgress progress)
    {
        var proto = new Proto.AskingProgress
        {
            QuestionsOut = progress.QuestionsOut,
            PutAgain = progress.PutAgain,
            FirstWins = progress.FirstWins,
            SecondWins = progress.SecondWins,
            Poll = progress.Poll?.ToProto(),
        };
        if (progress.Shortfall is not null)
            proto.Shortfall = progress.Shortfall;
        return proto;
    }

    public static AskingProgress FromProto(this Proto.AskingProgress progress)
    {
        var shortfall = progress.HasShortfall ? progress.Shortfall : null;
        return new AskingProgress(
            progress.QuestionsOut,
            progress.PutAgain,
            progress.FirstWins,
            progress.SecondWins,
            shortfall
        )
        {
            Poll = progress.Poll?.FromProto(),
        };
    }

    public static Proto.QuestionLease ToProto(this QuestionLease lease) =>
        new() { Id = lease.Id, Question = ToProto(lease.Question) };

    public static QuestionLease FromProto(this Proto.QuestionLease lease) => new(lease.Id, FromProto(lease.Question));

    private static Proto.Question ToProto(Question question) =>
        new()
        {
            Id = question.Id,
            First = question.First,
            Second = question.Second,
        };

    private static Question FromProto(Proto.Question question) => new(question.Id, question.First, question.Second);

    private static Proto.AnswerPage ToProto(AnswerPage page) => new() { Answers = { page.Answers.Select(ToProto) } };

    private static AnswerPage FromProto(Proto.AnswerPage page) => new([.. page.Answers.Select(FromProto)]);

    private static Proto.StoredAnswer ToProto(StoredAnswer answer) =>
        new()
        {
            Question = ToProto(answer.Question),
            Verdict = (int)answer.Verdict,
            IsLate = answer.IsLate,
            Voter = answer.Voter,
            IsVote = answer.IsVote,
        };

    private static StoredAnswer FromProto(Proto.StoredAnswer answer) =>
        new(FromProto(answer.Question), (Verdict)answer.Verdict, answer.IsLate)
        {
            Voter = answer.Voter,
            IsVote = answer.IsVote,
        };

    private static Proto.AskingEvents ToProto(AskingEvents row) => new() { Events = { row.Events.Select(ToProto) } };

    private static AskingEvents FromProto(Proto.AskingEvents row) => new([.. row.Events.Select(FromProto)]);

    private static Proto.AskingEvent ToProto(AskingEvent fact) =>
        new()
        {
            Kind = (int)fact.Kind,
            Lease = fact.Lease,
            Question = ToProto(fact.Question),
            Verdict = (int)fact.Verdict,
            Voter = fact.Voter,
            VoterKey = fact.VoterKey,
            Seconds = fact.Seconds,
        };

    private static AskingEvent FromProto(Proto.AskingEvent fact) =>
        new((AskingEventKind)fact.Kind, fact.Lease, FromProto(fact.Question))
        {
            Verdict = (Verdict)fact.Verdict,
            Voter = fact.Voter,
            VoterKey = fact.VoterKey,
            Seconds = fact.Seconds,
        };

    private static Proto.AskingSnapshot ToProto(AskingSnapshot snapshot) =>
        new()
        {
            Position = snapshot.Position,
            Run = snapshot.Run.ToProto(),
            LastLease = snapshot.LastLease,
            PutAgain = snapshot.PutAgain,
            Unanswered = { snapshot.Unanswered.Select(ToProto) },
        };

    private static AskingSnapshot FromProto(Proto.AskingSnapshot snapshot)
    {
        QuestionLease[] unanswered = [.. snapshot.Unanswered.Select(FromProto)];
        return new AskingSnapshot(
            snapshot.Position,
            snapshot.Run.FromProto(),
            snapshot.LastLease,
            snapshot.PutAgain,
            unanswered
        );
    }
}
