using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Serilog;

namespace DistributedSampler.Node.Api;

/// <summary>Ends a request with a status, and with a detail that names the cause and the remedy.</summary>
internal sealed class ProblemException(int status, string detail) : Exception(detail)
{
    public int Status => status;

    public static ProblemException Of(Refusal refusal) =>
        new(
            refusal.Kind switch
            {
                RefusalKind.NotFound => StatusCodes.Status404NotFound,
                RefusalKind.Conflict => StatusCodes.Status409Conflict,
                RefusalKind.Invalid => StatusCodes.Status422UnprocessableEntity,
                RefusalKind.Backlog => StatusCodes.Status429TooManyRequests,
                _ => StatusCodes.Status503ServiceUnavailable,
            },
            refusal.Detail
        );
}

/// <summary>An error, as RFC 9457 has it.</summary>
internal sealed record Problem(string Type, string Title, int Status, string Detail);

/// <summary>Turns every way a request can fail into problem details.</summary>
internal static class Problems
{
    public const string MediaType = "application/problem+json";

    public static async Task Catch(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            if (
                context.Response is
                {
                    HasStarted: false,
                    StatusCode: StatusCodes.Status404NotFound or StatusCodes.Status405MethodNotAllowed
                }
            )
                await Write(
                    context,
                    context.Response.StatusCode,
                    $"There is no route {context.Request.Method} {context.Request.Path}. /openapi/v1.json lists the routes."
                );
        }
        catch (Exception error)
        {
            // Cutting the connection tells the client that a response which has begun is not whole.
            if (context.Response.HasStarted || context.RequestAborted.IsCancellationRequested)
                context.Abort();
            else
                await Write(
                    context,
                    StatusOf(error),
                    StatusOf(error) == StatusCodes.Status500InternalServerError ? Unexpected(error) : error.Message
                );
        }
    }

    private static int StatusOf(Exception error) =>
        error switch
        {
            ProblemException problem => problem.Status,
            BadHttpRequestException bad => bad.StatusCode,
            InvalidInputException => StatusCodes.Status400BadRequest,
            StoreException => StatusCodes.Status503ServiceUnavailable,
            _ => StatusCodes.Status500InternalServerError,
        };

    private static string Unexpected(Exception error)
    {
        Log.Error(error, "A request failed: {Cause}", error.Message);
        return "The node failed on this request. Its log says why.";
    }

    private static Task Write(HttpContext context, int status, string detail)
    {
        context.Response.StatusCode = status;
        context.Response.Headers.ContentDisposition = default;
        if (status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable)
            context.Response.Headers.RetryAfter = "1";
        if (status == StatusCodes.Status401Unauthorized)
            context.Response.Headers.WWWAuthenticate = "Bearer";
        return context.Response.WriteAsJsonAsync(
            new Problem("about:blank", ReasonPhrases.GetReasonPhrase(status), status, detail),
            Json.Options,
            MediaType
        );
    }
}
