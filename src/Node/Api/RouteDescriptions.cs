using System.Text.Json.Nodes;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application.Nodes;
using DistributedSampler.Node.Application.Options;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.OpenApi;

namespace DistributedSampler.Node.Api;

/// <summary>The options that a route takes in its query.</summary>
internal sealed record QueryOptions(IReadOnlyList<OptionDefinition> All);

/// <summary>Tells the OpenAPI document about the parts of a request that routes read for themselves.</summary>
internal static class RouteDescriptions
{
    /// <summary>Unlike <c>Accepts</c>, this does not make the router refuse other content types.</summary>
    public static RouteHandlerBuilder Takes<T>(this RouteHandlerBuilder route, string mediaType) =>
        route.AddOpenApiOperationTransformer(
            async (operation, context, cancel) =>
            {
                operation.RequestBody ??= new OpenApiRequestBody
                {
                    Required = true,
                    Content = new Dictionary<string, OpenApiMediaType>(),
                };
                var schema = await context.GetOrCreateSchemaAsync(typeof(T), cancellationToken: cancel);
                operation.RequestBody.Content![mediaType] = new OpenApiMediaType { Schema = schema };
            }
        );

    /// <summary>
    /// Another form of the answer 200, such as CSV. A second <c>Produces</c> would take the place of the first.
    /// </summary>
    /// <param name="route">The route.</param>
    /// <param name="mediaType">Its parameters, if any, are left out.</param>
    /// <param name="description">When this form is given, and what it holds.</param>
    public static RouteHandlerBuilder AlsoGives(this RouteHandlerBuilder route, string mediaType, string description) =>
        route.AddOpenApiOperationTransformer(
            (operation, _, _) =>
            {
                var answer = (OpenApiResponse)operation.Responses!["200"];
                var text = new OpenApiSchema { Type = JsonSchemaType.String, Description = description };
                answer.Content ??= new Dictionary<string, OpenApiMediaType>();
                answer.Content[mediaType.Split(';')[0]] = new OpenApiMediaType { Schema = text };
                return Task.CompletedTask;
            }
        );

    public static RouteHandlerBuilder TakesHeader(this RouteHandlerBuilder route, string name, string description) =>
        route.TakesParameters(() =>
            [
                new OpenApiParameter
                {
                    Name = name,
                    In = ParameterLocation.Header,
                    Description = description,
                    Schema = new OpenApiSchema { Type = JsonSchemaType.String },
                },
            ]
        );

    /// <summary>Describes options as query parameters, and lets the route's errors name them as remedies.</summary>
    public static RouteHandlerBuilder TakesQuery(
        this RouteHandlerBuilder route,
        IReadOnlyList<OptionDefinition> options
    )
    {
        var offered = options.Where(option => !option.IsLocal).ToList();
        var vocabulary = new FieldVocabulary(offered.Select(option => option.Name));
        return route
            .WithMetadata(vocabulary, new QueryOptions(offered))
            .TakesParameters(() => offered.Select(option => ParameterOf(option, vocabulary)));
    }

    /// <summary>Lets the vote token of the poll in the route's path open it.</summary>
    public static RouteHandlerBuilder OpensToVoters(this RouteHandlerBuilder route, OpenToVoters? terms = null) =>
        route.WithMetadata(terms ?? new OpenToVoters()).ProducesProblem(StatusCodes.Status429TooManyRequests);

    public static RouteHandlerBuilder TakesIdempotencyKey(this RouteHandlerBuilder route) =>
        route
            .TakesHeader("Idempotency-Key", "A retry with the same key counts once.")
            .ProducesProblem(StatusCodes.Status422UnprocessableEntity);

    public static OpenApiSchema SchemaOf(OptionDefinition option) =>
        new()
        {
            Type = option.Kind switch
            {
                OptionKind.Switch => JsonSchemaType.Boolean,
                OptionKind.Whole => JsonSchemaType.Integer,
                OptionKind.Number => JsonSchemaType.Number,
                _ => JsonSchemaType.String,
            },
            Format = option.Kind == OptionKind.Whole ? "int64" : null,
            Enum = option.Kind == OptionKind.Word ? [.. option.Words.Select(word => JsonValue.Create(word))] : null,
        };

    private static OpenApiParameter ParameterOf(OptionDefinition option, Vocabulary vocabulary) =>
        new()
        {
            Name = Protocol.FieldName(option.Setting),
            In = ParameterLocation.Query,
            Description = option.Description.In(vocabulary),
            Schema = option.Repeats
                ? new OpenApiSchema { Type = JsonSchemaType.Array, Items = SchemaOf(option) }
                : SchemaOf(option),
        };

    private static RouteHandlerBuilder TakesParameters(
        this RouteHandlerBuilder route,
        Func<IEnumerable<OpenApiParameter>> describe
    ) =>
        route.AddOpenApiOperationTransformer(
            (operation, _, _) =>
            {
                operation.Parameters = [.. operation.Parameters ?? [], .. describe()];
                return Task.CompletedTask;
            }
        );
}
