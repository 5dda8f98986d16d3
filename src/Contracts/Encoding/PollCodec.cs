using DistributedSampler.Core.Polls;

namespace DistributedSampler.Contracts.Encoding;

/// <summary>Maps the parts that polls add to other messages, in polls.proto.</summary>
internal static class PollCodec
{
    public static Proto.PollSpec ToProto(this PollSpec spec) =>
        new()
        {
            Version = spec.Version,
            QuestionsPerVoter = spec.QuestionsPerVoter,
            Seed = spec.Seed,
            VoteToken = spec.VoteToken,
            Pictured = { spec.Pictured },
        };

    public static PollSpec FromProto(this Proto.PollSpec spec) =>
        new(spec.Version, spec.QuestionsPerVoter, spec.Seed, spec.VoteToken, [.. spec.Pictured]);

    public static Proto.PollProgress ToProto(this PollProgress poll) =>
        new()
        {
            Joined = poll.Joined,
            Voted = poll.Voted,
            Finished = poll.Finished,
            Votes = poll.Votes,
            IsClosed = poll.IsClosed,
            Drawn = poll.Drawn,
        };

    public static PollProgress FromProto(this Proto.PollProgress poll) =>
        new(poll.Joined, poll.Voted, poll.Finished, poll.Votes, poll.IsClosed, poll.Drawn);

    public static Proto.VoterProgress ToProto(this VoterProgress voter) =>
        new()
        {
            Stage = (int)voter.Stage,
            Number = voter.Number,
            Votes = voter.Votes,
        };

    public static VoterProgress FromProto(this Proto.VoterProgress voter) =>
        new((PollStage)voter.Stage, voter.Number, voter.Votes);
}
