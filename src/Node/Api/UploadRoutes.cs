using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;
using DistributedSampler.Formats;
using DistributedSampler.Node.Cli.Sampling;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace DistributedSampler.Node.Api;

/// <summary>Starting a run on a whole file. It gives the samples that <c>dsampler sample</c> gives for that file.</summary>
internal sealed class UploadRoutes(RunStarter starter)
{
    private const int LargestFile = 128 << 20;
    private const long MostComparisons = 10_000_000;

    /// <summary>Bounds the memory, and the store's one transaction, where sets and rankings are large.</summary>
    private const long MostMentions = 4 * MostComparisons;

    private const int MostInHand = 2;

    private int _inHand;

    public static void Map(IEndpointRouteBuilder app, RunStarter starter) =>
        app.MapPost("/v1/uploads", new UploadRoutes(starter).Upload)
            .WithTags("Runs")
            .WithSummary("Start a run on a file, sent as the body in any format that the sample command reads")
            .Takes<Stream>("application/octet-stream")
            .TakesIdempotencyKey()
            .Produces<RunBody>(StatusCodes.Status201Created)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status413PayloadTooLarge);

    private async Task<IResult> Upload(HttpRequest request, [AsParameters] Query query)
    {
        var keepOrder = Requests.Flag("keep_order", query.KeepOrder);
        var wishes = new RunWishes
        {
            Method = Requests.Word<Method>("method", query.Method),
            Seed = Requests.Whole("seed", query.Seed, long.MinValue),
            Count = Requests.Whole("count", query.Count, 1),
            Budget = Requests.Whole("budget", query.Budget, 1),
        };
        var settings = RunStarter.Resolve(wishes, InputKind.Table, keepOrder);
        var selection = new ItemSelection(null, Requests.Whole("min_comparisons", query.MinComparisons) ?? 0);
        var options = new ReadOptions { SkipBadRows = Requests.Flag("skip_bad_rows", query.SkipBadRows) };
        try
        {
            if (Interlocked.Increment(ref _inHand) > MostInHand)
                throw new ProblemException(
                    StatusCodes.Status429TooManyRequests,
                    $"This node is reading {MostInHand} files, which is the limit. Send this one again shortly."
                );

            var names = new ItemNames();
            var builder = new DatasetBuilder(names);
            ComparisonReader.Read(
                await request.Body(LargestFile),
                query.Name ?? "the file",
                options,
                names,
                new Limited(builder),
                request.HttpContext.RequestAborted
            );
            var input = SampleInput.OfFiles(builder.Build(selection), settings, keepOrder);
            if (input.Names.Count < 2)
                throw new InvalidInputException(
                    "The file holds no decided comparison, so there is nothing to sample from."
                );
            return RunRoutes.Created(await starter.Start(input, query.Name, request.IdempotencyKey()));
        }
        finally
        {
            Interlocked.Decrement(ref _inHand);
        }
    }

    internal sealed record Query(
        [FromQuery(Name = "name")] string? Name,
        [FromQuery(Name = "method")] string? Method,
        [FromQuery(Name = "count")] string? Count,
        [FromQuery(Name = "budget")] string? Budget,
        [FromQuery(Name = "seed")] string? Seed,
        [FromQuery(Name = "keep_order")] string? KeepOrder,
        [FromQuery(Name = "min_comparisons")] string? MinComparisons,
        [FromQuery(Name = "skip_bad_rows")] string? SkipBadRows
    );

    /// <summary>An upload is stored expanded, so it is refused as soon as it stands for too much.</summary>
    private sealed class Limited(IComparisonSink sink) : IComparisonSink
    {
        private double _comparisons;
        private double _mentions;

        public void AddPair(int winner, int loser, double count) => sink.AddPair(winner, loser, Take(count, 2));

        public void AddChoice(ReadOnlySpan<int> winnerFirst, double count) =>
            sink.AddChoice(winnerFirst, Take(count, winnerFirst.Length));

        public void AddRanking(ReadOnlySpan<int> bestFirst, double count) =>
            sink.AddRanking(bestFirst, Take(count, bestFirst.Length * (bestFirst.Length + 1.0) / 2));

        public void AddTiedRanking(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count) =>
            sink.AddTiedRanking(bestFirst, places, Take(count, bestFirst.Length));

        public void AddTie(int first, int second, double count)
        {
            Take(1, 2);
            sink.AddTie(first, second, count);
        }

        public void Skip(long count) => sink.Skip(count);

        public void Flush() => sink.Flush();

        private double Take(double count, double mentions) =>
            (_comparisons += Math.Max(1, count)) <= MostComparisons
            && (_mentions += Math.Max(1, count) * mentions) <= MostMentions
                ? count
                : throw new ProblemException(
                    StatusCodes.Status413PayloadTooLarge,
                    $"The file stands for more than {MostComparisons:N0} comparisons or {MostMentions:N0} item mentions, which is the limit for an upload. Use 'dsampler sample' on it."
                );
    }
}
