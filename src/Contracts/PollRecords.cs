using DistributedSampler.Core.Polls;

namespace DistributedSampler.Contracts;

/// <summary>What a poll was started with, besides what every run that asks has.</summary>
/// <param name="Version">Of the rules for polls.</param>
/// <param name="QuestionsPerVoter">While it is open.</param>
/// <param name="Seed">Nobody is shown it until the poll has ended. The run's own seed is not used.</param>
/// <param name="VoteToken">The secret part of the token that lets its holder vote.</param>
/// <param name="Pictured">The items that have a picture.</param>
internal sealed record PollSpec(int Version, int QuestionsPerVoter, string Seed, string VoteToken, int[] Pictured)
{
    /// <summary>Akka logs a message that it cannot deliver, and the secrets must not reach the log.</summary>
    public override string ToString() => nameof(PollSpec);
}

/// <summary>What a poll's status has besides that of a run that asks.</summary>
/// <param name="Joined">Voters who were dealt questions.</param>
/// <param name="Voted">Those who answered any before the close.</param>
/// <param name="Finished">Those who answered all of theirs.</param>
/// <param name="Votes">Answers before the close.</param>
/// <param name="IsClosed">Whether the draw from the votes has been made.</param>
/// <param name="Drawn">Winners so far. They are released together, at the end.</param>
internal sealed record PollProgress(int Joined, int Voted, int Finished, int Votes, bool IsClosed, int Drawn);

/// <summary>Where a voter stands.</summary>
/// <param name="Stage">The poll's.</param>
/// <param name="Number">Counts from 1, and names the voter in the transcript. It is 0 for one who never joined.</param>
/// <param name="Votes">Their answers before the close.</param>
internal sealed record VoterProgress(PollStage Stage, int Number, int Votes);
