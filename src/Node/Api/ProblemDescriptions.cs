using DistributedSampler.Node.Application.Nodes;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace DistributedSampler.Node.Api;

/// <summary>
/// Gives each route of the OpenAPI document the errors that follow from its shape. A route declares any others.
/// </summary>
internal static class ProblemDescriptions
{
    private static readonly Dictionary<int, string> Meanings = new()
    {
        [Status400BadRequest] = "The body or a parameter is wrong.",
        [Status401Unauthorized] = "The token is missing or wrong.",
        [Status403Forbidden] = "The sender may not do this, as when a page of another origin calls a node.",
        [Status404NotFound] = "What the path names does not exist.",
        [Status409Conflict] = "The run is past taking such a request, is not ready for it, or never takes it.",
        [Status413PayloadTooLarge] = "The body is over a limit, which the detail states.",
        [Status422UnprocessableEntity] = "The request contradicts the run, or an earlier request with the same key.",
        [Status429TooManyRequests] = "Too much is in hand, and nothing was added.",
        [Status500InternalServerError] = "What the store holds of the run is damaged, or the node failed.",
        [Status503ServiceUnavailable] = "The store or the run cannot be reached for now.",
    };

    public static async Task AddTo(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancel
    )
    {
        var document = context.Document!;
        var schema = await context.GetOrCreateSchemaAsync(typeof(Problem), cancellationToken: cancel);
        document.AddComponent<IOpenApiSchema>(nameof(Problem), schema);

        var path = "/" + context.Description.RelativePath;
        var declared = context.Description.SupportedResponseTypes.Select(answer => answer.StatusCode);
        var statuses = declared.Where(Meanings.ContainsKey).Union(ImpliedBy(context.Description.HttpMethod!, path));
        operation.Responses ??= [];
        foreach (var status in statuses)
        {
            var body = new OpenApiMediaType { Schema = new OpenApiSchemaReference(nameof(Problem), document) };
            operation.Responses[$"{status}"] = new OpenApiResponse
            {
                Description = Meanings[status],
                Content = new Dictionary<string, OpenApiMediaType> { [Protocol.ProblemType] = body },
                Headers = status is Status429TooManyRequests or Status503ServiceUnavailable ? RetryAfter() : null,
            };
        }

        var answers = operation.Responses.OrderBy(answer => answer.Key, StringComparer.Ordinal).ToList();
        operation.Responses = [];
        answers.ForEach(answer => operation.Responses.Add(answer.Key, answer.Value));
        if (!Guard.Covers(path))
            operation.Security = [];
    }

    private static Dictionary<string, IOpenApiHeader> RetryAfter() =>
        new()
        {
            ["Retry-After"] = new OpenApiHeader
            {
                Description = "Seconds to wait before trying again.",
                Schema = new OpenApiSchema { Type = JsonSchemaType.Integer },
            },
        };

    private static List<int> ImpliedBy(string method, string path)
    {
        var isGuarded = Guard.Covers(path);
        var namesRun = path.Contains('{', StringComparison.Ordinal);
        List<int> statuses = [];
        if (isGuarded)
            statuses.AddRange(Status401Unauthorized, Status403Forbidden);
        if (isGuarded || namesRun)
            statuses.AddRange(Status400BadRequest, Status500InternalServerError, Status503ServiceUnavailable);
        if (namesRun)
            statuses.Add(Status404NotFound);
        if (namesRun && !HttpMethods.IsGet(method))
            statuses.Add(Status409Conflict);
        if (HttpMethods.IsPost(method) || HttpMethods.IsPut(method))
            statuses.Add(Status413PayloadTooLarge);
        return statuses;
    }
}
