using System.CommandLine;
using System.Net.ServerSentEvents;
using System.Text.Json;
using DistributedSampler.Node.Api;
using DistributedSampler.Node.Cli.Sampling;

namespace DistributedSampler.Node.Cli.Remote;

internal sealed class SamplesCommand
{
    private const int Page = 50_000;

    /// <summary>A node that is frozen or cut off never closes the stream, so a quiet one is opened anew.</summary>
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(30);

    private readonly Option<bool> _follow = new("--follow")
    {
        Description = "Keep printing samples as they are released, until the run ends. JSON is then one object a line.",
    };
    private readonly Option<long?> _after = Choices.Whole(
        "--after",
        "Begin after the sample with this number. [default: 0]",
        0
    );

    public static RemoteCommand Create()
    {
        var samples = new SamplesCommand();
        return new RemoteCommand("samples", "Print a run's samples.", namesRun: true)
        {
            samples._follow,
            samples._after,
        }.Does(
            samples.Run,
            "dsampler runs samples 3f9c2a71b0de --output csv",
            "dsampler runs samples 3f9c2a71b0de --follow --after 1000"
        );
    }

    private static string Spell(SampleBody sample, OutputFormat format) =>
        format switch
        {
            OutputFormat.Text => SampleWriter.Spell(sample.Item, format),
            OutputFormat.Csv => $"{sample.Number},{SampleWriter.Spell(sample.Item, format)},{sample.Epoch}",
            _ => JsonSerializer.Serialize(sample, Json.Options),
        };

    /// <summary>Prints the samples that the run had when it was first asked.</summary>
    private static async Task Print(Call call, long after)
    {
        async Task<SamplePage> Next(long limit) =>
            (
                await call.Send(HttpMethod.Get, $"{call.Run}/samples?after={after}&limit={limit}")
            ).Deserialize<SamplePage>(Json.Options)!;
        var (page, first, isJson) = (await Next(Page), after + 1, call.Format == OutputFormat.Json);
        call.Output.Write(
            isJson ? "{\"samples\":["
            : call.Format == OutputFormat.Csv ? SampleWriter.CsvHeader + "\n"
            : ""
        );
        for (var last = page.SampleCount; ; page = await Next(Math.Min(Page, last - after)))
        {
            foreach (var sample in page.Samples)
                call.Output.Write(
                    isJson
                        ? (sample.Number == first ? "" : ",") + Spell(sample, call.Format)
                        : Spell(sample, call.Format) + "\n"
                );
            if ((after = page.Samples.LastOrDefault()?.Number ?? last) >= last)
                break;
        }

        call.Output.Write(isJson ? "]}\n" : "");
    }

    private static async Task Follow(Call call, long after)
    {
        for (var first = true; ; first = false)
        {
            using var response = await call.Api.Open(
                HttpMethod.Get,
                $"{call.Run}/samples?after={after}",
                request => request.Headers.Accept.ParseAdd(SampleResponse.EventStream),
                HttpCompletionOption.ResponseHeadersRead,
                call.Cancel
            );
            if (first && call.Format == OutputFormat.Csv)
                call.Output.WriteLine(SampleWriter.CsvHeader);
            using var listening = CancellationTokenSource.CreateLinkedTokenSource(call.Cancel);
            try
            {
                await using var events = SseParser
                    .Create(await response.Content.ReadAsStreamAsync(call.Cancel))
                    .EnumerateAsync(listening.Token)
                    .GetAsyncEnumerator(listening.Token);
                while (await Next(events, call.Output, listening))
                {
                    if (events.Current.EventType == "end")
                        return;
                    var sample = JsonSerializer.Deserialize<SampleBody>(events.Current.Data, Json.Options)!;
                    call.Output.WriteLine(Spell(sample, call.Format));
                    after = sample.Number;
                }
            }
            catch (Exception error)
                when (error is OperationCanceledException or HttpIOException
                    || error.InnerException is System.Net.Sockets.SocketException
                )
            {
                if (call.Cancel.IsCancellationRequested)
                    return;
            }
        }
    }

    private static async ValueTask<bool> Next(
        IAsyncEnumerator<SseItem<string>> events,
        TextWriter output,
        CancellationTokenSource listening
    )
    {
        var next = events.MoveNextAsync();
        if (next.IsCompleted)
            return await next;

        listening.CancelAfter(Silence);
        try
        {
            output.Flush();
        }
        catch (IOException)
        {
            // The enumerator cannot be disposed in the middle of a read.
            await listening.CancelAsync();
            await ((Task)next.AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }

        return await next;
    }

    private Task Run(Call call)
    {
        var after = call.Parsed.GetValue(_after) ?? 0;
        return call.Parsed.GetValue(_follow) ? Follow(call, after) : Print(call, after);
    }
}
