using System.Globalization;
using System.Text.Json;
using DistributedSampler.Core;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Formats.Asking;
using DistributedSampler.Node.Application.Asking;

namespace DistributedSampler.Node.Tests.Servers;

/// <summary>
/// A remote judge whose answer depends on the two items and their order alone, with no item that always wins. So a
/// run's samples follow from its seed, whichever leases are lost.
/// </summary>
internal static class HttpJudge
{
    public static string[] Items(int count) => [.. Enumerable.Range(0, count).Select(item => $"item{item}")];

    public static object AnswerTo(JsonElement question)
    {
        var verdict = VerdictOn(IdOf(question.Text("first")!), IdOf(question.Text("second")!));
        return new { id = question.Text("id"), winner = verdict.ToString().ToLowerInvariant() };
    }

    /// <summary>The samples of the same run in this process, one question at a time.</summary>
    public static List<string> Expected(AskSettings settings)
    {
        var run = new AskRun(settings);
        for (run.Plan(); run.Next() is { } question; run.Plan())
            run.Answer(question.Id, VerdictOn(question.First, question.Second));
        return [.. run.TakeDraws().Select(draw => $"item{draw.Item}")];
    }

    public static async Task<List<JsonElement>> Borrow(
        this NodeProcess node,
        string run,
        int count,
        double? timeout = null
    )
    {
        var reply = await node.Send(HttpMethod.Post, $"/v1/runs/{run}/questions", new { count, timeout });
        return [.. reply.Each("questions")];
    }

    public static Task<JsonElement> Answer(this NodeProcess node, string run, params IEnumerable<object> answers) =>
        node.Send(HttpMethod.Post, $"/v1/runs/{run}/answers", new { answers });

    /// <summary>Answers as the plainest script does, until it is lent nothing. Returns how many it answered.</summary>
    public static async Task<int> JudgeToTheEnd(this NodeProcess node, string run, int atOnce = 8)
    {
        var answered = 0;
        while (await node.Borrow(run, atOnce) is [_, ..] questions)
        {
            await node.Answer(run, questions.Select(AnswerTo));
            answered += questions.Count;
        }

        return answered;
    }

    /// <summary>The run's transcript, having checked that its draws follow from it and are the run's samples.</summary>
    public static async Task<ITranscript> VerifiedTranscript(this NodeProcess node, string run)
    {
        using var bytes = new MemoryStream(await node.Http.GetByteArrayAsync($"/v1/runs/{run}/transcript"));
        var transcript = TranscriptReader.Read(bytes, "the transcript");
        Assert.Null(Verifier.FindMismatch(transcript));
        Assert.Equal((await node.Samples(run)).Select(sample => sample.Item), transcript.Samples);
        return transcript;
    }

    private static int IdOf(string item) => int.Parse(item.AsSpan("item".Length), CultureInfo.InvariantCulture);

    private static Verdict VerdictOn(int first, int second) =>
        (((3 * first) + (5 * second)) % 11) switch
        {
            0 => Verdict.Tie,
            < 7 => Verdict.First,
            _ => Verdict.Second,
        };
}
