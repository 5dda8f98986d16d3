using System.CommandLine;
using System.Text.Json;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Api;
using DistributedSampler.Node.Feeds;

namespace DistributedSampler.Node.Cli.Remote;

/// <summary>Reads inputs here, in any format, and sends them as numbered batches that a retry cannot count twice.</summary>
internal sealed class PushCommand
{
    private readonly Argument<string[]> _inputs = new("INPUT")
    {
        Description = "Files, or - for standard input, which is sent as it arrives.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string?> _key = new("--key")
    {
        HelpName = "TEXT",
        Description = "With files: running the command again with the same key adds only what did not arrive.",
    };
    private readonly ReadingFlags _reading = new();

    public static RemoteCommand Create()
    {
        var push = new PushCommand();
        var command = new RemoteCommand(
            "push",
            "Add comparisons to a run. They are sampled in order, which must not depend on who won.",
            namesRun: true
        )
        {
            push._inputs,
            push._key,
        };
        command.Does(
            call => Task.Run(() => push.Run(call)).WaitAsync(call.Cancel),
            "dsampler runs push 3f9c2a71b0de votes.csv",
            "tail -n +1 -f votes.csv | dsampler runs push 3f9c2a71b0de -"
        );
        push._reading.AddTo(command);
        return command;
    }

    private void Run(Call call)
    {
        var (key, number, total) = (
            call.Parsed.GetValue(_key) ?? Guid.NewGuid().ToString(),
            0,
            new Receipt(0, 0, Replayed: true)
        );
        void Send(FeedBatch batch)
        {
            var body = ApiClient.Body(
                ApiClient.ToJson(PackedBatch.Of(batch)),
                PackedBatch.MediaType,
                $"{key}/{++number}"
            );
            var receipt = call.Send(HttpMethod.Post, call.Run + "/comparisons", body)
                .GetAwaiter()
                .GetResult()
                .Deserialize<Receipt>(Json.Options)!;
            total = new Receipt(
                total.Accepted + receipt.Accepted,
                total.Skipped + receipt.Skipped,
                total.Replayed && receipt.Replayed
            );
        }

        // A file is read to its end before any of it is sent, so that a bad one is refused whole.
        var held = new List<FeedBatch>();
        foreach (var path in call.Parsed.GetRequiredValue(_inputs))
        {
            if (!Sampling.SampleInput.IsPipe(path))
            {
                Read(call, path, held.Add);
                continue;
            }

            held.ForEach(Send);
            held.Clear();
            Read(call, path, Send);
        }

        held.ForEach(Send);
        if (number == 0)
            Send(new FeedBatch([], Core.Data.Block.Empty, null, 0));
        call.Output.WriteLine(
            call.Format switch
            {
                OutputFormat.Json => JsonSerializer.Serialize(total, Json.Options),
                OutputFormat.Csv => $"accepted,skipped\n{total.Accepted},{total.Skipped}",
                _ =>
                    $"{SafeText.Counted(total.Accepted, "comparison")} stored{(total.Replayed ? " already" : "")}, {total.Skipped:N0} skipped.",
            }
        );
    }

    private void Read(Call call, string path, Action<FeedBatch> send)
    {
        var names = new ItemNames();
        var batches = new FeedBatchBuilder(
            names,
            "start a run on the file itself, with 'dsampler runs start FILE'",
            send
        );
        batches.ReadAll(path, _reading.ToOptions(call.Parsed), batches, call.Cancel);
    }
}
