using System.Reflection;
using DistributedSampler.Node.Application;
using DistributedSampler.Node.Application.Nodes;
using DistributedSampler.Node.Application.Runs;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace DistributedSampler.Node.Api;

/// <summary>What the OpenAPI document says beyond the routes and their types.</summary>
internal static class ApiSchema
{
    public static void Configure(OpenApiOptions options)
    {
        options.AddDocumentTransformer(DescribeApi);
        options.AddSchemaTransformer(DescribeRunOptions);
        options.CreateSchemaReferenceId = type =>
            type.Type.GetCustomAttribute<SchemaNameAttribute>(inherit: false)?.Name
            ?? OpenApiOptions.CreateDefaultSchemaReferenceId(type);
    }

    private static Task DescribeApi(
        OpenApiDocument document,
        OpenApiDocumentTransformerContext context,
        CancellationToken cancel
    )
    {
        document.Info = new OpenApiInfo
        {
            Title = "DistributedSampler",
            Version = "1",
            Description = "Exact samples and leaderboards from comparisons. Errors are RFC 9457 problem details.",
        };
        var bearer = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" };
        document.AddComponent<IOpenApiSecurityScheme>("token", bearer);
        var withToken = new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference("token", document)] = [] };
        document.Security = [withToken, new OpenApiSecurityRequirement()];
        return Task.CompletedTask;
    }

    /// <summary>The fields that are options too take their type and description from the option.</summary>
    private static Task DescribeRunOptions(
        OpenApiSchema schema,
        OpenApiSchemaTransformerContext context,
        CancellationToken cancel
    )
    {
        if (context.JsonTypeInfo.Type != typeof(StartRun))
            return Task.CompletedTask;
        foreach (var option in StartRun.Options)
        {
            var field = RouteDescriptions.SchemaOf(option);
            field.Type |= JsonSchemaType.Null;
            field.Description = option.Description.In(RunRoutes.StartFields);
            schema.Properties![Protocol.FieldName(option.Setting)] = field;
        }

        return Task.CompletedTask;
    }
}
