using System.Buffers;
using System.Text;
using System.Text.Json;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Node.Application.Judging;

/// <summary>The lines of JSON that pass between the program and a judge.</summary>
internal static class JudgeLines
{
    private const string Example = """{"id": "7", "winner": "first"}""";

    /// <summary>
    /// The line is plain ASCII, so that no judge finds a line break, or a wrong encoding, inside a text.
    /// </summary>
    public static void Write(JudgeQuestion question, Utf8JsonWriter json, IBufferWriter<byte> output)
    {
        json.Reset(output);
        json.WriteStartObject();
        json.WriteString("id"u8, question.Id);
        json.WriteString("first"u8, question.First);
        json.WriteString("second"u8, question.Second);
        if (question.FirstText is not null)
            json.WriteString("first_text"u8, question.FirstText);
        if (question.SecondText is not null)
            json.WriteString("second_text"u8, question.SecondText);
        json.WriteEndObject();
        json.Flush();
        output.Write("\n"u8);
    }

    /// <summary>Fields other than the id and the winner are passed over.</summary>
    /// <exception cref="JudgeException">The line is no JSON object with an id.</exception>
    public static JudgeReply Read(ReadOnlySpan<byte> line)
    {
        if (TryRead(line, out var id, out var verdict) && id is not null)
            return new JudgeReply(id, verdict, verdict is null ? Encoding.UTF8.GetString(line) : null);
        throw new JudgeException(
            $"The judge wrote {SafeText.Quote(Encoding.UTF8.GetString(line))}, which is no answer.",
            $"It must write one line such as {Example} for each question, and all else to stderr."
        );
    }

    private static bool TryRead(ReadOnlySpan<byte> line, out string? id, out Verdict? verdict)
    {
        id = null;
        verdict = null;
        try
        {
            var json = new Utf8JsonReader(line);
            if (!json.Read() || json.TokenType != JsonTokenType.StartObject)
                return false;
            while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
            {
                var isId = json.ValueTextEquals("id"u8);
                var isWinner = json.ValueTextEquals("winner"u8);
                json.Read();
                if (isId)
                    id = IdOf(ref json);
                else if (isWinner)
                    verdict = VerdictOf(ref json);
                json.Skip();
            }

            return !json.Read();
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return false;
        }
    }

    private static string? IdOf(ref Utf8JsonReader json) =>
        json.TokenType switch
        {
            JsonTokenType.String => json.GetString(),
            JsonTokenType.Number => Encoding.UTF8.GetString(json.ValueSpan),
            _ => null,
        };

    private static Verdict? VerdictOf(ref Utf8JsonReader json)
    {
        if (json.TokenType != JsonTokenType.String)
            return null;
        if (json.ValueTextEquals("first"u8))
            return Verdict.First;
        if (json.ValueTextEquals("second"u8))
            return Verdict.Second;
        return json.ValueTextEquals("tie"u8) ? Verdict.Tie : null;
    }
}
