using System.Text.Json;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Asking;

/// <summary>Reads a transcript of any version so far. Whether its draws follow is for the caller to check.</summary>
internal static class TranscriptReader
{
    /// <summary>About 15 million answers.</summary>
    public const int MostBytes = 1 << 30;

    private const string FreshCopy = "Get a fresh copy from whoever made the draw.";

    /// <exception cref="InvalidInputException">It is no transcript, is damaged, or is of a later version.</exception>
    public static ITranscript Read(Stream input, string inputName)
    {
        try
        {
            using var document = JsonDocument.Parse(ReadAll(input));
            CheckVersion(document.RootElement);
            return ReadFields(document.RootElement);
        }
        catch (JsonException error)
        {
            var fault = new Fault(
                "this is no transcript, or it is cut short or damaged: it is not valid JSON.",
                FreshCopy
            );
            throw (fault with { Place = $"{inputName}, line {error.LineNumber + 1}" }).ToException(error);
        }
        catch (BadInputException error)
        {
            throw (error.Fault with { Place = inputName }).ToException(error);
        }
    }

    private static ReadOnlyMemory<byte> ReadAll(Stream input)
    {
        var tooLarge = new BadInputException($"it is larger than {MostBytes >> 30} GiB, which is the limit.");
        if (input.CanSeek && input.Length > MostBytes)
            throw tooLarge;

        using var all = new MemoryStream();
        var chunk = new byte[1 << 16];
        for (var count = input.Read(chunk); count > 0; count = input.Read(chunk))
        {
            if (all.Length + count > MostBytes)
                throw tooLarge;
            all.Write(chunk, 0, count);
        }

        var bytes = all.GetBuffer().AsMemory(0, (int)all.Length);
        return bytes.TrimStart("\uFEFF"u8);
    }

    private static void CheckVersion(JsonElement root)
    {
        JsonElement Field(string name) =>
            root.ValueKind == JsonValueKind.Object && root.TryGetProperty(name, out var value) ? value : default;

        var format = Field("format");
        if (format.ValueKind != JsonValueKind.String || !format.ValueEquals(Transcript.FormatName))
        {
            throw new BadInputException(
                $"this is no transcript: its 'format' is not '{Transcript.FormatName}'.",
                "A run's results or its log of answers are not enough to repeat its draws."
            );
        }

        var field = Field("version");
        var version = field.ValueKind == JsonValueKind.Number && field.TryGetInt32(out var number) ? number : 0;
        if (version < 1)
            throw new BadInputException("the transcript has no 'version' from 1 on.", FreshCopy);
        if (version > Transcript.LatestVersion)
        {
            throw new BadInputException(
                $"the transcript is of version {version}, and this release reads up to {Transcript.LatestVersion}.",
                "Use a later release."
            );
        }
    }

    private static ITranscript ReadFields(JsonElement root)
    {
        var hasKind = root.TryGetProperty("kind", out var kind) && kind.ValueKind == JsonValueKind.String;
        var type = hasKind && kind.ValueEquals(PollTranscript.PollKind) ? typeof(PollTranscript) : typeof(Transcript);
        ITranscript transcript;
        try
        {
            transcript = (ITranscript)root.Deserialize(type, TranscriptJson.Options)!;
        }
        catch (JsonException error)
        {
            var place = error.Path is null or "$" ? "the top" : SafeText.Quote(error.Path.TrimStart('$', '.'));
            throw new BadInputException(
                $"the transcript has a missing, repeated or wrong field at {place}.",
                FreshCopy
            );
        }

        var entries = transcript.Items.Concat(transcript.Samples).Concat<object?>(transcript.Answers);
        if (entries.Contains(null))
            throw new BadInputException("a list in the transcript holds a null.", FreshCopy);
        return transcript;
    }
}
