using System.Globalization;
using System.Text.Json;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using Microsoft.AspNetCore.Http;

namespace DistributedSampler.Node.Api;

/// <summary>Reads the parts of a request, within limits and with errors that name the part.</summary>
internal static class Requests
{
    public const int LargestBody = 16 << 20;

    private const int LongestKey = 255;

    public static async Task<MemoryStream> Body(this HttpRequest request, int limit = LargestBody)
    {
        ProblemException TooLarge() =>
            new(
                StatusCodes.Status413PayloadTooLarge,
                $"The body is larger than {limit >> 20} MiB, which is the limit. Send it in parts."
            );
        if (request.ContentLength > limit)
            throw TooLarge();

        var body = new MemoryStream((int)Math.Min(request.ContentLength ?? 0, 1 << 20));
        while (true)
        {
            var read = await request.BodyReader.ReadAsync(request.HttpContext.RequestAborted);
            foreach (var segment in read.Buffer)
                body.Write(segment.Span);
            request.BodyReader.AdvanceTo(read.Buffer.End);
            if (body.Length > limit)
                throw TooLarge();
            if (read.IsCompleted)
                break;
        }

        body.Position = 0;
        return body;
    }

    /// <summary>Takes the body as JSON whatever its declared type, since curl declares a form unless told otherwise.</summary>
    public static T Parse<T>(MemoryStream body, string example)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(body, Json.Strict) ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            var fields = Json.Strict.GetTypeInfo(typeof(T)).Properties.Select(property => property.Name).ToList();
            var field = error.Path?.TrimStart('$', '.').Split('[')[0];
            throw new InvalidInputException(
                error.InnerException is JsonException || string.IsNullOrEmpty(field)
                        ? $"The body is not the JSON that this route takes (line {error.LineNumber + 1 ?? 1}). Send something like {example}."
                    : fields.Contains(field)
                        ? $"The field '{field}' is given twice, or has a value of the wrong kind. /openapi/v1.json gives its type."
                    : $"There is no field {SafeText.Quote(field)}. The fields are {string.Join(", ", fields)}.",
                error
            );
        }
    }

    public static string? IdempotencyKey(this HttpRequest request) =>
        request.Headers["Idempotency-Key"] switch
        {
            [] => null,
            [{ Length: > 0 and <= LongestKey } key] when !key.AsSpan().ContainsAnyExceptInRange(' ', '~') => key,
            _ => throw new InvalidInputException(
                $"Idempotency-Key must be given once, as 1 to {LongestKey} ASCII characters."
            ),
        };

    public static long? Whole(string name, string? text, long least = 0, long most = long.MaxValue)
    {
        if (string.IsNullOrEmpty(text))
            return null;
        return
            long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value)
            && value >= least
            && value <= most
            ? value
            : throw new InvalidInputException(
                $"{name} is {SafeText.Quote(text)}, and must be a whole number{(least == long.MinValue ? "" : $" from {least}")}{(most == long.MaxValue ? "" : $" to {most}")}."
            );
    }

    public static T? Word<T>(string name, string? text)
        where T : struct, Enum
    {
        var values = Enum.GetValues<T>();
        return string.IsNullOrEmpty(text) ? null
            : Array.FindAll(values, value => Words.Of(value).Equals(text, StringComparison.OrdinalIgnoreCase))
                is [var found]
                ? found
            : throw new InvalidInputException(
                $"{name} is {SafeText.Quote(text)}, and must be one of {string.Join(", ", values.Select(Words.Of))}."
            );
    }

    public static bool Flag(string name, string? text) => Word<Truth>(name, text) == Truth.True;

    private enum Truth
    {
        False,
        True,
    }
}
