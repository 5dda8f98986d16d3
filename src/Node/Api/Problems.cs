using DistributedSampler.Actors.Storage;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application;
using DistributedSampler.Node.Application.Nodes;
using DistributedSampler.Node.Application.Options;
using DistributedSampler.Node.Application.Runs;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Serilog;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace DistributedSampler.Node.Api;

/// <summary>Ends a request for a reason that only HTTP knows, with a detail that names the cause and remedy.</summary>
internal sealed class ProblemException(int status, string detail) : Exception(detail)
{
    public int Status => status;
}

/// <summary>Turns every way a request can fail into problem details.</summary>
internal static class Problems
{
    public static async Task Catch(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            var status = context.Response.StatusCode;
            if (!context.Response.HasStarted && status is Status404NotFound or Status405MethodNotAllowed)
            {
                var route = $"{context.Request.Method} {context.Request.Path}";
                await Write(context, status, $"There is no route {route}. /openapi/v1.json lists the routes.");
            }
        }
        catch (Exception error)
        {
            // Cutting the connection tells the client that a response which has begun is not whole.
            if (context.Response.HasStarted || context.RequestAborted.IsCancellationRequested)
            {
                context.Abort();
                return;
            }

            var (status, detail) = Word(error, FieldVocabulary.Of(context));
            await Write(context, status, detail, AdviceOn(error, context));
        }
    }

    private static (int Status, string Detail) Word(Exception error, Vocabulary vocabulary) =>
        error switch
        {
            InvalidInputException invalid => (Status400BadRequest, invalid.Fault.In(vocabulary)),
            RejectedException rejected => (StatusOf(rejected.Kind), rejected.Fault.In(vocabulary)),
            ProblemException problem => (problem.Status, problem.Message),
            BadHttpRequestException bad => (bad.StatusCode, bad.Message),
            StoreException => (Status503ServiceUnavailable, error.Message),
            DamagedRunException => (Status500InternalServerError, error.Message),
            _ => (Status500InternalServerError, Unexpected(error)),
        };

    private static Advice? AdviceOn(Exception error, HttpContext context)
    {
        var fault = (error as InvalidInputException)?.Fault ?? (error as RejectedException)?.Fault;
        var options = context.GetEndpoint()?.Metadata.GetMetadata<QueryOptions>();
        return fault is null || options is null ? null : Advice.Of(fault, options.All);
    }

    private static int StatusOf(Rejection rejection) =>
        rejection switch
        {
            Rejection.NotFound => Status404NotFound,
            Rejection.Conflict => Status409Conflict,
            Rejection.TooLarge => Status413PayloadTooLarge,
            Rejection.Inconsistent => Status422UnprocessableEntity,
            Rejection.Busy => Status429TooManyRequests,
            _ => Status503ServiceUnavailable,
        };

    private static string Unexpected(Exception error)
    {
        Log.Error(error, "A request failed: {Cause}", error.Message);
        return "The node failed on this request. Its log says why.";
    }

    private static Task Write(HttpContext context, int status, string detail, Advice? advice = null)
    {
        var response = context.Response;
        response.StatusCode = status;
        response.Headers.ContentDisposition = default;
        if (status is Status429TooManyRequests or Status503ServiceUnavailable)
            response.Headers.RetryAfter = "1";
        if (status == Status401Unauthorized)
            response.Headers.WWWAuthenticate = "Bearer";
        var problem = new Problem("about:blank", ReasonPhrases.GetReasonPhrase(status), status, detail);
        return response.WriteAsJsonAsync(problem with { Advice = advice }, Json.Options, Protocol.ProblemType);
    }
}
