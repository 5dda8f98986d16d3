using System.Data;
using DistributedSampler.Contracts;
using DistributedSampler.Contracts.Encoding;
using DistributedSampler.Core;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Storage;

/// <summary>Reads a run's own row, with a blank for each part that is damaged.</summary>
internal static class DamagedRuns
{
    public const string Columns = "id, created, node, spec, feed, progress, outbox";
    public const string Table = "runs";

    private const string UnknownSource = "unknown";

    /// <summary>A run of which nothing else is known.</summary>
    public static RunView Blank(string id, DateTimeOffset created)
    {
        var spec = new RunSpec(id, new RunSettings(Method.Cftp, 0), InputKind.Table, [UnknownSource], 0)
        {
            Created = created,
        };
        var feed = spec.FirstFeed(new RunInput(0, 0, 0, Closed: false));
        return new RunView(spec, feed, new RunProgress(), new Outbox())
        {
            Paused = DamagedRunException.Describe(Table),
        };
    }

    /// <param name="row">The <see cref="Columns"/>. SQLite lets any column hold a value of any type.</param>
    public static RunView Read(IDataRecord row)
    {
        var id = $"{row["id"]}";
        var node = $"{row["node"]}";
        var spec = TryDecode<RunSpec>(row["spec"], spec => IsSound(spec, id));
        var feed = TryDecode<FeedState>(row["feed"], _ => true);
        var progress = TryDecode<RunProgress>(row["progress"], progress => Enum.IsDefined(progress.Status));
        var outbox = TryDecode<Outbox>(row["outbox"], _ => true);
        if (spec is not null && feed is not null && progress is not null && outbox is not null)
            return new RunView(spec, feed, progress, outbox) { Node = node };

        var ticks = Math.Clamp(row["created"] as long? ?? 0, 0, DateTimeOffset.MaxValue.UtcTicks);
        var blank = Blank(id, new DateTimeOffset(ticks, TimeSpan.Zero));
        return blank with
        {
            Spec = spec ?? blank.Spec,
            Feed = feed ?? blank.Feed,
            Progress = progress ?? blank.Progress,
            Outbox = outbox ?? blank.Outbox,
            Node = node,
        };
    }

    private static bool IsSound(RunSpec spec, string id) =>
        spec.Id == id && spec.Sources.Length > 0 && Enum.IsDefined(spec.Kind) && Enum.IsDefined(spec.Settings.Method);

    private static T? TryDecode<T>(object blob, Func<T, bool> isSound)
        where T : class, IWireMessage
    {
        try
        {
            var part = StoredBlob.Decode(Table, blob, bytes => Wire.Decode<T>(bytes));
            return isSound(part) ? part : null;
        }
        catch (Exception error) when (error is DamagedRunException or InvalidDataException)
        {
            return null;
        }
    }
}
