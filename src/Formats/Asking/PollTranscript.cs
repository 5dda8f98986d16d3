using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Serialization;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Asking;

/// <summary>
/// All that is needed to repeat a poll's draw. It is a stored format, described in docs/polls.md, and shares its
/// version with <see cref="Transcript"/>.
/// </summary>
/// <param name="Kind">Always <see cref="PollKind"/>.</param>
/// <param name="Items">The names, in the order that gives them their ids.</param>
/// <param name="Seed">Secret until the poll ended.</param>
/// <param name="Settings">The rest of what decides the draw.</param>
/// <param name="Name">The poll's. It decides nothing.</param>
/// <param name="SeedHash">What the poll showed in place of its seed.</param>
/// <param name="Closed">False for a poll that was cancelled while it was open.</param>
/// <param name="Answers">The votes, and then the answers that finished the draw.</param>
/// <param name="Checksum">Of the answers, most of which could change without changing the winners.</param>
/// <param name="Status">How the poll ended.</param>
/// <param name="Samples">The winners, in the order drawn.</param>
internal sealed record PollTranscript(
    string Kind,
    IReadOnlyList<string> Items,
    string Seed,
    PollTranscriptSettings Settings,
    string Name,
    string SeedHash,
    bool Closed,
    IReadOnlyList<PollAnswer> Answers,
    string Checksum,
    RunStatus Status,
    IReadOnlyList<string> Samples
) : ITranscript
{
    public const string PollKind = "poll";

    IReadOnlyList<TranscriptAnswer> ITranscript.Answers => Answers;
}

/// <summary>A poll's settings as they are stored. Rules is the version of its pairing and its draw.</summary>
internal sealed record PollTranscriptSettings(int Rules, int Winners, int QuestionsPerVoter);

/// <summary>The ids of the answers after the close are a series of their own.</summary>
internal sealed record PollAnswer(
    long Id,
    string First,
    string Second,
    Verdict Winner,
    [property: JsonPropertyOrder(1)] int Voter,
    [property: JsonPropertyOrder(2), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
        bool AfterClose = false
) : TranscriptAnswer(Id, First, Second, Winner);

/// <summary>SHA-256 of a line for each answer, in the order of the transcript.</summary>
internal sealed class AnswerChecksum : IDisposable
{
    private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

    public string Value => Convert.ToHexStringLower(_hash.GetCurrentHash());

    public void Add(PollAnswer answer)
    {
        var stage = answer.AfterClose ? "after" : "before";
        var line =
            $"{answer.Id}\t{answer.First}\t{answer.Second}\t{Words.Of(answer.Winner)}\t{answer.Voter}\t{stage}\n";
        _hash.AppendData(Encoding.UTF8.GetBytes(line));
    }

    public void Dispose() => _hash.Dispose();
}
