using System.Globalization;
using System.Text.Json;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application;
using DistributedSampler.Node.Application.Nodes;
using DistributedSampler.Node.Application.Options;
using DistributedSampler.Node.Application.Runs;
using Microsoft.AspNetCore.Http;

namespace DistributedSampler.Node.Api;

/// <summary>Reads the parts of a request, within limits and with errors that name the part.</summary>
internal static class Requests
{
    private const int LongestKey = 255;

    public static async Task<MemoryStream> Body(
        this HttpRequest request,
        int limit = Protocol.LargestBody,
        string remedy = "Send it in parts."
    )
    {
        if (request.ContentLength > limit)
            throw TooLarge(limit, remedy);

        var body = new MemoryStream((int)Math.Min(request.ContentLength ?? 0, 1 << 20));
        while (true)
        {
            var read = await request.BodyReader.ReadAsync(request.HttpContext.RequestAborted);
            foreach (var segment in read.Buffer)
                body.Write(segment.Span);
            request.BodyReader.AdvanceTo(read.Buffer.End);
            if (body.Length > limit)
                throw TooLarge(limit, remedy);
            if (read.IsCompleted)
                break;
        }

        body.Position = 0;
        return body;
    }

    public static ReadOnlySpan<byte> Bytes(this MemoryStream body) => body.GetBuffer().AsSpan(0, (int)body.Length);

    /// <summary>Takes the body as JSON whatever its declared type, since curl declares a form by default.</summary>
    public static T Parse<T>(MemoryStream body, string example)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(body, Json.Strict) ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InvalidInputException(Explain(error, typeof(T), example), error);
        }
    }

    /// <summary>Those of the options that the query gives. An empty value counts as none.</summary>
    public static GivenOptions Given(this HttpRequest request, IEnumerable<OptionDefinition> options)
    {
        var given = new List<Setting>();
        foreach (var option in options.Where(option => !option.IsLocal))
        {
            var values = request.Query[Protocol.FieldName(option.Setting)];
            if (values.Count > 1 && !option.Repeats)
                throw Fault.Usage($"{option.Setting} is given twice.", "Give it once.").ToException();
            given.AddRange(values.Where(value => !string.IsNullOrEmpty(value)).Select(option.Setting.To!));
        }

        return new GivenOptions(given);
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

    /// <summary>A parameter or header that only its route has; null if it is not given.</summary>
    public static long? Whole(string name, string? text, long least = 0, long most = long.MaxValue)
    {
        if (string.IsNullOrEmpty(text))
            return null;
        var isWhole = long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value);
        if (isWhole && value >= least && value <= most)
            return value;
        var range = $"from {least}" + (most == long.MaxValue ? "" : $" to {most}");
        throw new InvalidInputException($"{name} is {SafeText.Quote(text)}, and must be a whole number {range}.");
    }

    public static bool WantsCsv(string? format) =>
        !string.IsNullOrEmpty(format) && OptionValues.IndexOfWord(new Setting("format"), format, ["json", "csv"]) == 1;

    private static RejectedException TooLarge(int limit, string remedy) =>
        new(Rejection.TooLarge, $"The body is larger than {limit >> 20} MiB, which is the limit.", remedy);

    private static string Explain(JsonException error, Type expected, string example)
    {
        var field = error.Path?.TrimStart('$', '.').Split('[')[0];
        if (error.InnerException is JsonException || string.IsNullOrEmpty(field))
        {
            var line = error.LineNumber + 1 ?? 1;
            return $"The body is not the JSON that this route takes (line {line}). Send something like {example}.";
        }

        var fields = Json.Strict.GetTypeInfo(expected).Properties.Select(property => property.Name).ToList();
        return fields.Contains(field)
            ? $"The field '{field}' is given twice, or has a value of the wrong kind. /openapi/v1.json gives its type."
            : $"There is no field {SafeText.Quote(field)}. {Spelling.Suggest(field, fields)}"
                + $"The fields are {string.Join(", ", fields)}.";
    }
}
