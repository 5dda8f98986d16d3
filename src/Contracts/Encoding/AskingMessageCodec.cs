using DistributedSampler.Core;

namespace DistributedSampler.Contracts.Encoding;

/// <summary>Maps what judges and asking runs send each other in asking.proto.</summary>
internal static class AskingMessageCodec
{
    public static Codec[] Codecs =>
        [
            Codec.Of<LendQuestions, Proto.LendQuestions>("lend", Proto.LendQuestions.Parser, ToProto, FromProto),
            Codec.Of<LentQuestions, Proto.LentQuestions>("lent", Proto.LentQuestions.Parser, ToProto, FromProto),
            Codec.Of<PostAnswers, Proto.PostAnswers>("post-answers", Proto.PostAnswers.Parser, ToProto, FromProto),
            Codec.Of<AnswerReceipt, Proto.AnswerReceipt>("answered", Proto.AnswerReceipt.Parser, ToProto, FromProto),
        ];

    private static Proto.LendQuestions ToProto(LendQuestions request)
    {
        var proto = new Proto.LendQuestions { Count = request.Count, VoterKey = request.VoterKey };
        if (request.TimeoutSeconds is { } seconds)
            proto.TimeoutSeconds = seconds;
        return proto;
    }

    private static LendQuestions FromProto(Proto.LendQuestions request) =>
        new(request.Count, request.HasTimeoutSeconds ? request.TimeoutSeconds : null) { VoterKey = request.VoterKey };

    private static Proto.LentQuestions ToProto(LentQuestions lent) =>
        new()
        {
            Leases = { lent.Leases.Select(lease => lease.ToProto()) },
            Status = (int)lent.Status,
            Voter = lent.Voter?.ToProto(),
        };

    private static LentQuestions FromProto(Proto.LentQuestions lent) =>
        new([.. lent.Leases.Select(lease => lease.FromProto())], (RunStatus)lent.Status)
        {
            Voter = lent.Voter?.FromProto(),
        };

    private static Proto.PostAnswers ToProto(PostAnswers post) =>
        new() { Answers = { post.Answers.Select(ToProto) }, VoterKey = post.VoterKey };

    private static PostAnswers FromProto(Proto.PostAnswers post) =>
        new([.. post.Answers.Select(FromProto)]) { VoterKey = post.VoterKey };

    private static Proto.PostedAnswer ToProto(PostedAnswer answer)
    {
        var proto = new Proto.PostedAnswer { Lease = answer.Lease };
        if (answer.Verdict is { } verdict)
            proto.Verdict = (int)verdict;
        return proto;
    }

    private static PostedAnswer FromProto(Proto.PostedAnswer answer) =>
        new(answer.Lease, answer.HasVerdict ? (Verdict)answer.Verdict : null);

    private static Proto.AnswerReceipt ToProto(AnswerReceipt receipt) =>
        new()
        {
            Accepted = receipt.Accepted,
            Late = receipt.Late,
            Repeated = receipt.Repeated,
            Skipped = receipt.Skipped,
        };

    private static AnswerReceipt FromProto(Proto.AnswerReceipt receipt) =>
        new(receipt.Accepted, receipt.Late, receipt.Repeated, receipt.Skipped);
}
