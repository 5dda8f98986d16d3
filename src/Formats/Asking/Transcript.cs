using DistributedSampler.Core;

namespace DistributedSampler.Formats.Asking;

/// <summary>What transcripts of every kind have.</summary>
internal interface ITranscript
{
    string Kind { get; }

    IReadOnlyList<string> Items { get; }

    IReadOnlyList<TranscriptAnswer> Answers { get; }

    RunStatus Status { get; }

    IReadOnlyList<string> Samples { get; }
}

/// <summary>
/// All that is needed to repeat a run's draws. It is a stored format, described in docs/ask.md: fields may be added,
/// and a change of meaning needs a new <see cref="LatestVersion"/> or a new <see cref="Kind"/>.
/// </summary>
/// <param name="Kind">How the draws were made, and so how to repeat them.</param>
/// <param name="Items">The names, in the order that gives them their ids.</param>
/// <param name="Seed">The run's.</param>
/// <param name="Settings">The rest of what decides the draws.</param>
/// <param name="Answers">Those that the run took. One that came after its question was put again is left out.</param>
/// <param name="Status">How the run ended.</param>
/// <param name="Samples">The draws that the run gave, in order.</param>
internal sealed record Transcript(
    string Kind,
    IReadOnlyList<string> Items,
    long Seed,
    TranscriptSettings Settings,
    IReadOnlyList<TranscriptAnswer> Answers,
    RunStatus Status,
    IReadOnlyList<string> Samples
) : ITranscript
{
    public const string FormatName = "dsampler-transcript";

    public const int LatestVersion = 1;

    /// <summary>The kind in which every draw is made by the ask method.</summary>
    public const string AskKind = "ask";
}

/// <summary>An asking run's settings as they are stored. Rules is the version of the method and its tuning.</summary>
internal sealed record TranscriptSettings(
    int Rules,
    long? Count,
    bool Distinct,
    bool BothOrders,
    long? Budget,
    long Spare
);

internal record TranscriptAnswer(long Id, string First, string Second, Verdict Winner);
