using System.Net.ServerSentEvents;
using System.Text.Json;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application;
using DistributedSampler.Node.Application.Nodes;
using DistributedSampler.Node.Application.Options;
using DistributedSampler.Node.Application.Runs;
using DistributedSampler.Node.Application.Sampling;

namespace DistributedSampler.Node.Cli.Remote;

internal static class SamplesCommand
{
    private const int Page = 50_000;

    /// <summary>A node that is frozen or cut off never closes the stream, so a quiet one is opened anew.</summary>
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(30);

    private static readonly OptionTable<OwnOptions> Table = new OptionTable<OwnOptions>(new())
        .Switch(
            new Setting("follow"),
            "Keep printing samples as they are released, until the run ends. JSON is then one object a line.",
            (own, follow) => own with { Follow = follow }
        )
        .Whole(
            new Setting("after"),
            "Begin after the sample with this number. [default: 0]",
            (0, long.MaxValue),
            (own, after) => own with { After = after }
        );

    public static RemoteCommand Create() =>
        new RemoteCommand("samples", "Print a run's samples.", namesRun: true, Table.Definitions).Does(
            Run,
            "dsampler runs samples 3f9c2a71b0de --output csv",
            "dsampler runs samples 3f9c2a71b0de --follow --after 1000"
        );

    private static string Spell(SampleBody sample, OutputFormat format) =>
        format switch
        {
            OutputFormat.Text => SampleWriter.Spell(sample.Item, format),
            OutputFormat.Csv => $"{sample.Number},{SampleWriter.Spell(sample.Item, format)},{sample.Epoch}",
            _ => JsonSerializer.Serialize(sample, Json.Options),
        };

    /// <summary>Prints the samples that the run had when it was first asked.</summary>
    private static async Task Print(RemoteCall call, long after)
    {
        var isJson = call.Format == OutputFormat.Json;
        var first = after + 1;
        var page = await ReadPage(call, after, Page);
        var last = page.SampleCount;
        if (isJson)
            call.Output.Write("{\"samples\":[");
        else if (call.Format == OutputFormat.Csv)
            call.Output.WriteLine(SampleWriter.CsvHeader);

        while (true)
        {
            foreach (var sample in page.Samples)
            {
                call.Output.Write(isJson && sample.Number > first ? "," : "");
                call.Output.Write(Spell(sample, call.Format));
                call.Output.Write(isJson ? "" : "\n");
            }

            after = page.Samples.LastOrDefault()?.Number ?? last;
            if (after >= last)
                break;
            page = await ReadPage(call, after, Math.Min(Page, last - after));
        }

        if (isJson)
            call.Output.WriteLine("]}");
    }

    private static async Task<SamplePage> ReadPage(RemoteCall call, long after, long limit)
    {
        var page = await call.Send(HttpMethod.Get, $"{call.Run}/samples?after={after}&limit={limit}");
        return page.Deserialize<SamplePage>(Json.Options)!;
    }

    private static async Task Follow(RemoteCall call, long after)
    {
        for (var first = true; ; first = false)
        {
            using var response = await call.Api.Open(
                HttpMethod.Get,
                $"{call.Run}/samples?after={after}",
                request => request.Headers.Accept.ParseAdd(Protocol.EventStreamType),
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

    private static Task Run(RemoteCall call)
    {
        var (follow, after) = Table.Read(call.Given);
        return follow ? Follow(call, after) : Print(call, after);
    }

    private sealed record OwnOptions(bool Follow = false, long After = 0);
}
