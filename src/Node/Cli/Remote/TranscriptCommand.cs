namespace DistributedSampler.Node.Cli.Remote;

internal static class TranscriptCommand
{
    public static RemoteCommand Create() =>
        new RemoteCommand(
            "transcript",
            "Print all that 'dsampler verify' needs to repeat an ended run's draws.",
            namesRun: true
        ).Does(Print, "dsampler runs transcript 3f9c2a71b0de > draw.json");

    private static async Task Print(RemoteCall call)
    {
        var path = call.Run + "/transcript";
        using var response = await call.Api.Open(
            HttpMethod.Get,
            path,
            null,
            HttpCompletionOption.ResponseHeadersRead,
            call.Cancel
        );
        using var transcript = new StreamReader(await response.Content.ReadAsStreamAsync(call.Cancel));
        while (await transcript.ReadLineAsync(call.Cancel) is { } line)
            call.Output.WriteLine(line);
    }
}
