using DistributedSampler.Core.Faults;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace DistributedSampler.Actors.Sources.Nats;

/// <summary>Finds a stream, and says whether a run can rely on it.</summary>
internal static class NatsStreams
{
    private const int StreamNotFound = 10059;

    public static async Task<INatsJSStream?> Find(INatsJSContext jetStream, string name, CancellationToken connected)
    {
        try
        {
            return await jetStream.GetStreamAsync(name, cancellationToken: connected);
        }
        catch (NatsJSApiException error) when (error.Error.ErrCode == StreamNotFound)
        {
            return null;
        }
    }

    public static Fault Missing(string name) =>
        new("The NATS server answered: stream not found.", $"Create the stream {name}, and the run will read it.");

    /// <summary>Any other retention removes a message on its way to the run, before the run has stored it.</summary>
    public static Fault? FindProblem(StreamInfo stream)
    {
        if (stream.Config.Retention == StreamConfigRetention.Limits)
            return null;
        return new Fault(
            $"The stream {stream.Config.Name} has {stream.Config.Retention.ToString().ToLowerInvariant()} retention, "
                + "which removes a message once it is delivered, so a crash could lose votes.",
            "Give the run a stream with limits retention."
        );
    }
}
