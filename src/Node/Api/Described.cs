using Microsoft.AspNetCore.Builder;
using Microsoft.OpenApi;

namespace DistributedSampler.Node.Api;

/// <summary>Tells the OpenAPI document about the parts of a request that routes read for themselves.</summary>
internal static class Described
{
    /// <summary>Unlike <c>Accepts</c>, this does not make the router refuse other content types.</summary>
    public static RouteHandlerBuilder Takes<T>(this RouteHandlerBuilder route, string mediaType) =>
        route.AddOpenApiOperationTransformer(
            async (operation, context, cancel) =>
            {
                var body = (OpenApiRequestBody)(
                    operation.RequestBody ??= new OpenApiRequestBody
                    {
                        Required = true,
                        Content = new Dictionary<string, OpenApiMediaType>(),
                    }
                );
                body.Content![mediaType] = new OpenApiMediaType
                {
                    Schema = await context.GetOrCreateSchemaAsync(typeof(T), cancellationToken: cancel),
                };
            }
        );

    public static RouteHandlerBuilder TakesIdempotencyKey(this RouteHandlerBuilder route) =>
        route.AddOpenApiOperationTransformer(
            (operation, _, _) =>
            {
                (operation.Parameters ??= []).Add(
                    new OpenApiParameter
                    {
                        Name = "Idempotency-Key",
                        In = ParameterLocation.Header,
                        Description = "A retry with the same key counts once.",
                        Schema = new OpenApiSchema { Type = JsonSchemaType.String },
                    }
                );
                return Task.CompletedTask;
            }
        );
}
