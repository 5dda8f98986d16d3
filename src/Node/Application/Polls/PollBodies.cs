using System.ComponentModel;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Polls;
using DistributedSampler.Formats.Writers;
using DistributedSampler.Node.Application.Runs;

namespace DistributedSampler.Node.Application.Polls;

// The JSON of polls. Fields may be added; none is renamed or removed.
internal sealed record StartPoll
{
    [Description("What voters are asked, such as \"Where shall we meet?\".")]
    public string? Name { get; init; }

    public ItemEntry[]? Items { get; init; }

    [Description("How many different items to draw. [default: 1]")]
    public int? Winners { get; init; }

    [Description("The pairs that each voter is shown. [default: 10 to 20, by the number of items, or all if fewer]")]
    public int? QuestionsPerVoter { get; init; }

    [Description("Seconds after which a question that finishes the draw may go to another voter. [default: 30]")]
    public double? Timeout { get; init; }
}

/// <summary>What an owner hands to voters.</summary>
internal sealed record PollLink
{
    [Description("A poll is a run, and this is its id.")]
    public required string Id { get; init; }

    [Description("The voters' page. It holds the vote token.")]
    public required string VoteUrl { get; init; }

    [Description("As a bearer token, it opens this poll's voting and nothing else.")]
    public required string VoteToken { get; init; }

    public required string SeedHash { get; init; }

    [Description("What to know before sharing the link, such as that others cannot reach it.")]
    public required CaveatBody[] Notices { get; init; }

    [Description("The link as a QR code: a data URL of a PNG.")]
    public required string QrCode { get; init; }
}

/// <summary>What the owner and the voters are both told.</summary>
internal record PollFacts
{
    public PollFacts() { }

    protected PollFacts(RunView run)
    {
        var settings = run.Spec.ToPollSettings();
        Stage = Poll.StageOf(run.Progress.Status, run.Progress.Asking?.Poll?.IsClosed ?? false);
        Winners = settings.Winners;
        QuestionsPerVoter = settings.QuestionsPerVoter;
        SeedHash = settings.Seed.Hash;
        Seed = Stage == PollStage.Ended ? settings.Seed.Text : null;
    }

    [Description("A poll is finishing while it is closed and its draw needs more answers.")]
    public PollStage Stage { get; init; }

    [Description("How many are to be drawn.")]
    public int Winners { get; init; }

    public int QuestionsPerVoter { get; init; }

    [Description("SHA-256 of the seed's text.")]
    public string SeedHash { get; init; } = "";

    [Description("Null until the poll has ended.")]
    public string? Seed { get; init; }
}

/// <summary>The part of a run's status that only a poll has.</summary>
internal sealed record PollBody : PollFacts
{
    public PollBody() { }

    private PollBody(RunView run)
        : base(run)
    {
        if (run.Progress.Asking?.Poll is not { } turnout)
            return;
        Joined = turnout.Joined;
        Voters = turnout.Voted;
        Finished = turnout.Finished;
        Votes = turnout.Votes;
        Drawn = turnout.Drawn;
    }

    [Description("Those who asked for their questions while it was open.")]
    public int Joined { get; init; }

    [Description("Those who answered any.")]
    public int Voters { get; init; }

    [Description("Those who answered all.")]
    public int Finished { get; init; }

    [Description("Answers while it was open.")]
    public int Votes { get; init; }

    [Description("Winners so far. They become the run's samples together, at the end.")]
    public int Drawn { get; init; }

    public static PollBody? Of(RunView run) => run.Spec.Poll is null ? null : new PollBody(run);
}

/// <summary>A poll as its voters see it.</summary>
internal sealed record BallotBody : PollFacts
{
    public BallotBody(RunView run)
        : base(run) { }

    public required string Name { get; init; }

    public required RunStatus Status { get; init; }

    public required IEnumerable<BallotItem> Items { get; init; }

    [Description("Null until the poll has ended.")]
    public required PollResult? Result { get; init; }
}

internal sealed record BallotItem(string Name, bool HasPicture);

internal sealed record PollResult
{
    [Description("In the order drawn. There are fewer than wanted if the poll was cancelled or given up.")]
    public required IEnumerable<string> Winners { get; init; }

    public required int Voters { get; init; }

    public required long Answers { get; init; }

    public required string? Shortfall { get; init; }

    public required GuaranteeBody Guarantee { get; init; }

    public required LeaderboardBody Leaderboard { get; init; }
}

/// <summary>Where a voter stands.</summary>
internal sealed record VoterBody(
    PollStage Stage,
    [property: Description("Names the voter in the transcript; 0 for one who came after the end.")] int Number,
    [property: Description("Their answers while the poll was open.")] int Votes
);
