using DistributedSampler.Core;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Formats.Asking;

namespace DistributedSampler.Node.Application.Asking;

/// <summary>Turns an asking run's settings and answers into their stored form.</summary>
internal static class Transcripts
{
    public static void Begin(this TranscriptWriter writer, AskSettings settings, IReadOnlyList<string> items)
    {
        var stored = new TranscriptSettings(
            settings.Version,
            settings.Count,
            settings.Distinct,
            settings.BothOrders,
            settings.Budget,
            settings.Spare
        );
        writer.Begin(Transcript.AskKind, items, ("seed", settings.Seed), ("settings", stored));
    }

    public static void Add(
        this TranscriptWriter writer,
        Question question,
        Verdict verdict,
        IReadOnlyList<string> items
    ) => writer.Add(new TranscriptAnswer(question.Id, items[question.First], items[question.Second], verdict));

    /// <summary>A stored answer, with its items by their ids.</summary>
    public static (Question Question, Verdict Verdict) By(this TranscriptAnswer answer, Dictionary<string, int> ids) =>
        (new Question(answer.Id, ids[answer.First], ids[answer.Second]), answer.Winner);

    public static AskSettings SettingsOf(Transcript transcript) =>
        new(transcript.Items.Count, transcript.Seed)
        {
            Version = transcript.Settings.Rules,
            Count = transcript.Settings.Count,
            Distinct = transcript.Settings.Distinct,
            BothOrders = transcript.Settings.BothOrders,
            Budget = transcript.Settings.Budget,
            Spare = transcript.Settings.Spare,
        };
}
