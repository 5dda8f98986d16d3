using DistributedSampler.Core;
using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Contracts;

/// <summary>What an asking run was started with, besides the seed, count and budget that every run has.</summary>
/// <param name="Version">Of the rules for asking.</param>
/// <param name="Distinct">An item is drawn once at most.</param>
/// <param name="BothOrders">Each pair is put both ways round.</param>
/// <param name="Spare">The part of the budget that is kept for asking ahead.</param>
/// <param name="TimeoutSeconds">How long a judge may keep a question, unless it names a time itself.</param>
internal sealed record AskingSpec(int Version, bool Distinct, bool BothOrders, long Spare, double TimeoutSeconds)
{
    /// <summary>Null unless the run is a poll.</summary>
    public PollSpec? Poll { get; init; }

    /// <summary>What was asked for. A poll's secrets are new in each try at starting it.</summary>
    public object Requested() => (this with { Poll = null }, Poll?.QuestionsPerVoter, Poll?.Pictured.Length);
}

/// <summary>What an asking run's status has besides that of every run.</summary>
/// <param name="QuestionsOut">Questions that the run has put and still awaits.</param>
/// <param name="PutAgain">How often a question was put again, having timed out or been handed back.</param>
/// <param name="FirstWins">Answers that named the item shown first.</param>
/// <param name="SecondWins">Answers that named the other.</param>
/// <param name="Shortfall">Why the run stopped short of its count, unless it was cancelled.</param>
internal sealed record AskingProgress(
    int QuestionsOut,
    long PutAgain,
    long FirstWins,
    long SecondWins,
    string? Shortfall
)
{
    /// <summary>Null unless the run is a poll.</summary>
    public PollProgress? Poll { get; init; }

    /// <summary>Null until some answer has named a winner.</summary>
    public Lean? Lean => FirstWins + SecondWins == 0 ? null : new Lean(FirstWins, SecondWins);
}

/// <summary>An answer as a transcript has it.</summary>
/// <param name="Question">What was asked.</param>
/// <param name="Verdict">What the judge said.</param>
/// <param name="IsLate">It counts for the leaderboard alone, and no draw may read it.</param>
internal sealed record StoredAnswer(Question Question, Verdict Verdict, bool IsLate = false)
{
    /// <summary>In a poll, the number of the voter who gave it.</summary>
    public int Voter { get; init; }

    /// <summary>It was given while a poll was open.</summary>
    public bool IsVote { get; init; }
}

/// <summary>A row of the table of answers.</summary>
internal sealed record AnswerPage(StoredAnswer[] Answers) : IWireMessage;

internal enum AskingEventKind
{
    Lent = 0,

    /// <summary>Under the current lease of a question that the run awaited.</summary>
    Answered = 1,

    /// <summary>After the question was lent again, or after its epoch or the run had ended.</summary>
    AnsweredLate = 2,

    HandedBack = 3,

    Cancelled = 4,

    /// <summary>A poll has a new voter.</summary>
    Joined = 5,

    /// <summary>An answer while a poll is open. It needs no lease, since only one voter is dealt the question.</summary>
    Voted = 6,

    Closed = 7,
}

/// <summary>A fact about an asking run. Folding them in order gives its state, all but the leases' deadlines.</summary>
/// <param name="Kind">What happened.</param>
/// <param name="Lease">The lease that it happened to.</param>
/// <param name="Question">That lease's question.</param>
internal sealed record AskingEvent(AskingEventKind Kind, long Lease = 0, Question Question = default)
{
    /// <summary>Of an answer.</summary>
    public Verdict Verdict { get; init; }

    /// <summary>Of a lease: how long it lasts.</summary>
    public double Seconds { get; init; }

    /// <summary>In a poll, the number of the voter.</summary>
    public int Voter { get; init; }

    /// <summary>Of a voter who joins: what tells their requests from those of others.</summary>
    public string VoterKey { get; init; } = "";
}

/// <summary>A row of an asking run's log.</summary>
internal sealed record AskingEvents(AskingEvent[] Events) : IWireMessage;

/// <summary>An asking run between two epochs.</summary>
/// <param name="Position">How many events of the log it stands for.</param>
/// <param name="Run">The method's state.</param>
/// <param name="LastLease">The highest id that was lent.</param>
/// <param name="PutAgain">How many leases were of a question that had had one.</param>
/// <param name="Unanswered">Leases whose answers may yet come, for the leaderboard.</param>
internal sealed record AskingSnapshot(
    long Position,
    AskCheckpoint Run,
    long LastLease,
    long PutAgain,
    QuestionLease[] Unanswered
) : IWireMessage;
