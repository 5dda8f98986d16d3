using System.CommandLine;
using System.Text.Json;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats;
using DistributedSampler.Node.Application;
using DistributedSampler.Node.Application.Feeds;
using DistributedSampler.Node.Application.Fitting;
using DistributedSampler.Node.Application.Inputs;
using DistributedSampler.Node.Application.Options;

namespace DistributedSampler.Node.Cli.Remote;

/// <summary>Reads inputs here, in any format, and sends them as numbered batches that no retry counts twice.</summary>
internal sealed class PushCommand(RemoteCall call)
{
    private static readonly OptionTable<string?> KeyTable = new OptionTable<string?>(null).Text(
        new Setting("key"),
        "TEXT",
        "With files: running the command again with the same key adds only what did not arrive.",
        (_, key) => key
    );

    private readonly string _key = KeyTable.Read(call.Given) ?? Guid.NewGuid().ToString();
    private readonly ReadOptions _reading = ReadingOptionTable.Table.Read(call.Given) with
    {
        Notify = FlagVocabulary.Tell,
    };
    private readonly string? _neutralColumn = FitColumns.NeutralTable.Read(call.Given);
    private Receipt _total = new(0, 0, Replayed: true);
    private int _batchesSent;

    public static RemoteCommand Create()
    {
        var inputs = new Argument<string[]>("INPUT")
        {
            Description = "Files, or - for standard input, which is sent as it arrives.",
            Arity = ArgumentArity.OneOrMore,
        };
        var command = new RemoteCommand(
            "push",
            "Add comparisons to a run. They are sampled in order, which must not depend on who won.",
            namesRun: true,
            [.. KeyTable.Definitions, .. FitColumns.NeutralTable.Definitions, .. ReadingOptionTable.Table.Definitions]
        )
        {
            inputs,
        };
        void Push(RemoteCall call) => new PushCommand(call).Run(call.Parsed.GetRequiredValue(inputs));

        return command.Does(
            call => Task.Run(() => Push(call)).WaitAsync(call.Cancel),
            "dsampler runs push 3f9c2a71b0de votes.csv",
            "tail -n +1 -f votes.csv | dsampler runs push 3f9c2a71b0de -"
        );
    }

    private void Run(string[] paths)
    {
        // A file is read to its end before any of it is sent, so that a bad one is refused whole.
        var held = new List<FeedBatch>();
        foreach (var path in paths)
        {
            if (!InputFiles.IsPipe(path))
            {
                Read(path, held.Add);
                continue;
            }

            held.ForEach(Send);
            held.Clear();
            Read(path, Send);
        }

        held.ForEach(Send);
        if (_batchesSent == 0)
            Send(new FeedBatch([], Block.Empty, null, 0));
        call.Output.WriteLine(Summary());
    }

    private void Read(string path, Action<FeedBatch> send)
    {
        const string Remedy = "start a run on the file itself, with 'dsampler runs start FILE'";
        var batches = new FeedBatchBuilder(new ItemNames(), Remedy, send);
        var reading = FeedBatchBuilder.WithNeutralColumn(SortedInput.Refusing(_reading, Remedy), _neutralColumn);
        batches.ReadAll(path, reading, batches.WithSides(), call.Cancel);
    }

    private void Send(FeedBatch batch)
    {
        _batchesSent++;
        var json = ApiClient.ToJson(PackedBatch.Of(batch));
        var body = ApiClient.Body(json, PackedBatch.MediaType, $"{_key}/{_batchesSent}");
        var answer = call.Send(HttpMethod.Post, call.Run + "/comparisons", body).GetAwaiter().GetResult();
        var receipt = answer.Deserialize<Receipt>(Json.Options)!;
        _total = new Receipt(
            _total.Accepted + receipt.Accepted,
            _total.Skipped + receipt.Skipped,
            _total.Replayed && receipt.Replayed
        );
    }

    private string Summary()
    {
        var stored = _total.Replayed ? "stored already" : "stored";
        return call.Format switch
        {
            OutputFormat.Json => JsonSerializer.Serialize(_total, Json.Options),
            OutputFormat.Csv => $"accepted,skipped\n{_total.Accepted},{_total.Skipped}",
            _ => $"{SafeText.Counted(_total.Accepted, "comparison")} {stored}, {_total.Skipped:N0} skipped.",
        };
    }
}
