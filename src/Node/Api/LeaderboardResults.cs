using System.Text.Json;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Formats.Writers;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace DistributedSampler.Node.Api;

/// <summary>Sends a leaderboard as it is written. Its text may be several times the size of the fit.</summary>
internal static class LeaderboardResults
{
    private const int BufferSize = 1 << 16;

    public static IResult Csv(Leaderboard board, HttpContext context, string fileName)
    {
        void Write(Stream body)
        {
            using var text = new StreamWriter(body, bufferSize: BufferSize, leaveOpen: true) { NewLine = "\n" };
            board.WriteCsv(text);
        }

        return Streamed(Write, context, SampleResponse.CsvType, fileName);
    }

    public static IResult Json(Leaderboard board, HttpContext context)
    {
        void Write(Stream body)
        {
            using var json = new Utf8JsonWriter(body);
            board.WriteJson(json, FieldVocabulary.Of(context));
        }

        return Streamed(Write, context, "application/json; charset=utf-8", fileName: null);
    }

    /// <summary>The writers block while the client is behind, and Kestrel drops a client that stays so.</summary>
    private static IResult Streamed(Action<Stream> write, HttpContext context, string mediaType, string? fileName)
    {
        context.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        return Results.Stream(body => Task.Run(() => write(body)), mediaType, fileName);
    }
}
