using System.Text.Json;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;

namespace DistributedSampler.Node.Application.Runs;

/// <summary>Shows a run whatever its stored row holds, so that it can be found, cancelled and deleted.</summary>
internal static class RunListing
{
    public static RunBody BodyOf(RunView run)
    {
        try
        {
            // Damaged bytes can decode to values that no run has, which fail only as the answer is written.
            var body = Describe(run);
            JsonSerializer.Serialize(Stream.Null, body, Json.Options);
            return body;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            var progress = new RunProgress { Status = run.Progress.Status };
            return Describe(DamagedRuns.Blank(run.Spec.Id, run.Spec.Created) with { Progress = progress });
        }
    }

    /// <summary>Nothing is promised for samples whose settings may be unknown.</summary>
    private static RunBody Describe(RunView run) =>
        run.IsDamaged ? RunBody.Of(run) with { Guarantee = null } : RunBody.Of(run);
}
