using System.Reflection;
using DistributedSampler.Formats.Asking;
using DistributedSampler.Node.Application;
using DistributedSampler.Node.Application.Nodes;
using DistributedSampler.Node.Application.Polls;
using DistributedSampler.Node.Application.Runs;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace DistributedSampler.Node.Api;

/// <summary>What the OpenAPI document says beyond the routes and their types.</summary>
internal static class ApiSchema
{
    public static void Configure(OpenApiOptions options, Proxies proxies)
    {
        options.AddDocumentTransformer(DescribeApi);
        options.AddDocumentTransformer((document, context, _) => DescribeServer(document, context, proxies));
        options.AddOperationTransformer(ProblemDescriptions.AddTo);
        options.AddSchemaTransformer(DescribeRunOptions);
        options.AddSchemaTransformer(DescribeTranscript);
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

        // Routes declare their errors with this type, but answer with Problem.
        document.Components!.Schemas?.Remove(nameof(ProblemDetails));
        var withToken = new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference("token", document)] = [] };
        document.Security = [withToken, new OpenApiSecurityRequirement()];
        return Task.CompletedTask;
    }

    /// <summary>The address that the request came to may be one that only a proxy can reach.</summary>
    private static Task DescribeServer(
        OpenApiDocument document,
        OpenApiDocumentTransformerContext context,
        Proxies proxies
    )
    {
        var request = context.ApplicationServices.GetRequiredService<IHttpContextAccessor>().HttpContext!.Request;
        var root = proxies.Spell(request, "/").TrimEnd('/');
        document.Servers = [new OpenApiServer { Url = root.Length > 0 ? root : $"{request.Scheme}://{request.Host}" }];
        return Task.CompletedTask;
    }

    /// <summary>It is of either kind, and its writer puts two fields before those of the type.</summary>
    private static async Task DescribeTranscript(
        OpenApiSchema schema,
        OpenApiSchemaTransformerContext context,
        CancellationToken cancel
    )
    {
        var type = context.JsonTypeInfo.Type;
        if (type == typeof(ITranscript))
        {
            schema.Properties = null;
            schema.OneOf =
            [
                await context.GetOrCreateSchemaAsync(typeof(Transcript), cancellationToken: cancel),
                await context.GetOrCreateSchemaAsync(typeof(PollTranscript), cancellationToken: cancel),
            ];
        }
        else if (type.IsAssignableTo(typeof(ITranscript)))
        {
            schema.Properties!["format"] = new OpenApiSchema { Type = JsonSchemaType.String };
            schema.Properties["version"] = new OpenApiSchema { Type = JsonSchemaType.Integer };
        }
    }

    /// <summary>Its converter hides from the generator that an item is a name, or a name with a text.</summary>
    private static OpenApiSchema ItemSchema()
    {
        var text = new OpenApiSchema { Type = JsonSchemaType.String };
        var picture = new OpenApiSchema
        {
            Type = JsonSchemaType.String,
            Description =
                $"For a poll: a data URL of a PNG, JPEG, GIF or WebP of up to {Pictures.MostBytes >> 10} KiB.",
        };
        var withText = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Description = "For the source ask, or a poll: an item with what a judge or voter is shown.",
            Properties = new Dictionary<string, IOpenApiSchema>
            {
                ["name"] = text,
                ["text"] = text,
                ["picture"] = picture,
            },
            Required = new HashSet<string> { "name" },
        };
        return new OpenApiSchema { OneOf = [text, withText] };
    }

    /// <summary>The fields that are options too take their type and description from the option.</summary>
    private static Task DescribeRunOptions(
        OpenApiSchema schema,
        OpenApiSchemaTransformerContext context,
        CancellationToken cancel
    )
    {
        var type = context.JsonTypeInfo.Type;
        if (type == typeof(StartRun) || type == typeof(StartPoll))
            ((OpenApiSchema)schema.Properties!["items"]).Items = ItemSchema();
        if (type != typeof(StartRun))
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
