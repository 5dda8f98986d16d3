using System.Text;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application;
using DistributedSampler.Node.Application.Nodes;
using DistributedSampler.Node.Application.Runs;
using DistributedSampler.Node.Application.Sampling;
using Microsoft.AspNetCore.Http;

namespace DistributedSampler.Node.Api;

/// <summary>Copies samples from the store to a response a page at a time, so any number takes little memory.</summary>
internal sealed class SampleResponse(RunGateway runs, RunView run, HttpResponse response, long after)
{
    public const string CsvType = "text/csv; charset=utf-8";

    private const int Page = 8192;
    private const int LooksBetweenKeepAlives = 100;

    private static readonly TimeSpan LookTime = TimeSpan.FromMilliseconds(100);

    private readonly Dictionary<int, string> _spellings = [];
    private readonly StringBuilder _text = new();
    private RunView _run = run;
    private long _written;

    private long Last => after + _written;

    private string StatusFields =>
        $"\"status\":\"{Words.Of(_run.Progress.Status)}\",\"sample_count\":{_run.Progress.SampleCount}";

    public async Task WriteJson(long limit)
    {
        response.ContentType = "application/json; charset=utf-8";
        _text.Append('{').Append(StatusFields).Append(",\"samples\":[");
        await Copy(limit, OutputFormat.Json, (item, epoch) => AppendJson(_written > 1 ? "," : "", item, epoch, ""));
        await Send("]}");
    }

    public async Task WriteCsv(long limit)
    {
        response.ContentType = CsvType;
        response.Headers.ContentDisposition = $"attachment; filename=samples-{_run.Spec.Id}.csv";
        _text.Append(SampleWriter.CsvHeader).Append('\n');
        await Copy(limit, OutputFormat.Csv, (item, epoch) =>
            _text.Append(Last).Append(',').Append(item).Append(',').Append(epoch).Append('\n')
        );
        await Send("");
    }

    /// <summary>Follows the run to its end. If the node stops first, the client resumes with Last-Event-ID.</summary>
    public async Task WriteEvents(long limit, CancellationToken stopping)
    {
        response.ContentType = Protocol.EventStreamType;
        response.Headers["X-Accel-Buffering"] = "no";
        await Send("retry: 1000\n\n");
        for (var looks = 1; !stopping.IsCancellationRequested; looks++)
        {
            try
            {
                _run = await runs.Stored(_run.Spec.Id);
                await Copy(
                    limit,
                    OutputFormat.Json,
                    (item, epoch) => AppendJson($"id: {Last}\ndata: ", item, epoch, "\n\n"),
                    stopping
                );
            }
            catch (StoreException)
            {
                // The run is paused too, so the stream has only to wait.
            }

            if (_run.Progress.Status != RunStatus.Running && Last >= _run.Progress.SampleCount)
            {
                await Send($"event: end\ndata: {{{StatusFields}}}\n\n");
                return;
            }

            if (_written == limit)
                return;
            if (looks % LooksBetweenKeepAlives == 0)
                await Send(": waiting\n\n");
            await Task.Delay(LookTime, response.HttpContext.RequestAborted);
        }
    }

    private void AppendJson(string before, string item, int epoch, string behind) =>
        _text
            .Append(before)
            .Append("{\"number\":")
            .Append(Last)
            .Append(",\"item\":")
            .Append(item)
            .Append(",\"epoch\":")
            .Append(epoch)
            .Append('}')
            .Append(behind);

    private async Task Copy(
        long limit,
        OutputFormat format,
        Action<string, int> append,
        CancellationToken stopping = default
    )
    {
        while (_written < limit && Last < _run.Progress.SampleCount && !stopping.IsCancellationRequested)
        {
            var wanted = Math.Min(limit - _written, _run.Progress.SampleCount - Last);
            var names = runs.Names(_run);
            var page = runs.Store.ReadSamples(_run.Spec.Id, Last, (int)Math.Min(Page, wanted));
            if (page.Count == 0)
                throw new RejectedException(Rejection.NotFound, "The run has been deleted.");
            foreach (var batch in page)
            {
                foreach (var item in batch.Items)
                {
                    _written++;
                    if (!_spellings.TryGetValue(item, out var spelling))
                        _spellings[item] = spelling = SampleWriter.Spell(names[item], format);
                    append(spelling, batch.Epoch);
                }
            }

            await Send("");
        }
    }

    private async Task Send(string more)
    {
        await response.WriteAsync(_text.Append(more).ToString(), response.HttpContext.RequestAborted);
        _text.Clear();
    }
}
