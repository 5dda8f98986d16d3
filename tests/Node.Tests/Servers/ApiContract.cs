using System.Collections.Concurrent;
using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;

namespace DistributedSampler.Node.Tests.Servers;

/// <summary>
/// A node's OpenAPI document, as a judge of its answers. It is stricter than the document in one way: an answer may
/// have no field that the document lacks.
/// </summary>
internal sealed class ApiContract
{
    public const string DocumentPath = "/openapi/v1.json";

    private static readonly EvaluationOptions Options = new()
    {
        EvaluateAs = SpecVersion.Draft202012,
        OutputFormat = OutputFormat.List,
        RequireFormatValidation = true,
    };

    private readonly ConcurrentDictionary<string, JsonSchema> _schemas = new();
    private readonly Lock _lock = new();
    private readonly JsonNode _components;

    public ApiContract(string document)
    {
        var root = JsonNode.Parse(document.Replace("#/components/schemas/", "#/$defs/", StringComparison.Ordinal))!;
        _components = root["components"]!["schemas"]!;
        foreach (var (_, schema) in _components.AsObject())
        {
            if (schema!["properties"] is not null)
                schema["additionalProperties"] ??= false;
        }

        Operations =
        [
            .. from path in root["paths"]!.AsObject()
            from method in path.Value!.AsObject()
            orderby path.Key.Count(letter => letter == '{')
            select new Operation(new HttpMethod(method.Key.ToUpperInvariant()), path.Key, method.Value!["responses"]!),
        ];
    }

    public IReadOnlyList<Operation> Operations { get; }

    /// <summary>Null if the document allows this answer. A null body is not looked at.</summary>
    public string? FindBreach(HttpMethod method, string path, HttpStatusCode status, string? mediaType, string? body)
    {
        lock (_lock)
        {
            if (Operations.FirstOrDefault(known => known.Method == method && known.Matches(path)) is not { } operation)
            {
                var isServed = (int)status < 300 && path.StartsWith("/v1/", StringComparison.Ordinal);
                return isServed ? "The route is not described." : null;
            }

            if (operation.Answers[$"{(int)status}"] is not { } answer)
                return $"Status {(int)status} is not described.";
            if (mediaType is null)
                return answer["content"] is null ? null : "The body is missing.";
            if (answer["content"]?[mediaType] is not { } content)
                return $"The content type {mediaType} is not described.";
            var isJson = mediaType.EndsWith("json", StringComparison.Ordinal);
            return isJson && body is not null ? FindBreach(content["schema"]!, body) : null;
        }
    }

    /// <summary>Null if the JSON is what the document's component of this name describes.</summary>
    public string? FindBreach(string component, string json) =>
        FindBreach(new JsonObject { ["$ref"] = $"#/$defs/{component}" }, json);

    private string? FindBreach(JsonNode described, string json)
    {
        var schema = _schemas.GetOrAdd(described.ToJsonString(), _ =>
        {
            var whole = described.DeepClone();
            whole["$defs"] = _components.DeepClone();
            return JsonSchema.FromText(whole.ToJsonString());
        });
        var result = schema.Evaluate(JsonNode.Parse(json), Options);
        var errors = result
            .Details.Where(detail => detail.HasErrors)
            .Select(detail => $"{detail.InstanceLocation}: {string.Join(", ", detail.Errors!.Values)}");
        return result.IsValid ? null : string.Join("; ", errors.Distinct().Take(20));
    }

    internal sealed record Operation(HttpMethod Method, string Template, JsonNode Answers)
    {
        public string PathWith(string value) => Regex.Replace(Template, "{[^}]*}", value);

        public bool Matches(string path) => Regex.IsMatch(path, $"^{PathWith("[^/]+")}/?$");
    }

    /// <summary>Fails the test that gets an answer which the document does not allow.</summary>
    internal sealed class Handler() : DelegatingHandler(new SocketsHttpHandler { UseProxy = false })
    {
        /// <summary>A longer answer only has more entries of the same kinds, and is slow to validate.</summary>
        private const int LongestChecked = 20_000;

        // Every node is of one build, so the first to answer gives the document for all.
        private static ApiContract? s_contract;

        protected override async Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request,
            CancellationToken cancellationToken
        )
        {
            var url = request.RequestUri!;
            s_contract ??= await Fetch(new Uri(url, DocumentPath), cancellationToken);
            var response = await base.SendAsync(request, cancellationToken);
            var mediaType = response.Content.Headers.ContentType?.MediaType;
            var isJson = mediaType?.EndsWith("json", StringComparison.Ordinal) == true;
            var body = isJson ? await response.Content.ReadAsStringAsync(cancellationToken) : null;
            var breach = s_contract.FindBreach(
                request.Method,
                url.AbsolutePath,
                response.StatusCode,
                mediaType,
                body?.Length > LongestChecked ? null : body
            );
            Assert.True(breach is null, $"{request.Method} {url} breaks the OpenAPI document. {breach} {body}");
            return response;
        }

        private async Task<ApiContract> Fetch(Uri url, CancellationToken cancel)
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, url);
            using var response = await base.SendAsync(request, cancel);
            return new ApiContract(await response.Content.ReadAsStringAsync(cancel));
        }
    }
}
