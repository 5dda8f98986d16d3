using System.CommandLine;
using System.Net.Sockets;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application;
using DistributedSampler.Node.Application.Nodes;
using DistributedSampler.Node.Cli;
using Serilog;

namespace DistributedSampler.Node.Hosting;

internal sealed class ServeCommand : Command
{
    private readonly ServeOptions _options = new();

    public ServeCommand()
        : base(
            "serve",
            "Start a node, with the HTTP API and the dashboard. "
                + "Each option can also come from a DSAMPLER_ variable, such as DSAMPLER_STATE."
        )
    {
        _options.AddTo(this);
        this.WithCommonOptions("http", "state", "settings");
        this.WithExamples(
            "dsampler serve",
            "dsampler serve --http 127.0.0.1:7422 --listen 127.0.0.1:7522 "
                + "--join 127.0.0.1:7521 --join 127.0.0.1:7522 --state shared-folder",
            "DSAMPLER_STATE=postgres://dsampler@db/dsampler dsampler serve --settings node.json"
        );
        SetAction((parsed, stop) => Run(new ServeSettings(_options.Read(parsed)), stop));
    }

    private static async Task<int> Run(ServeSettings settings, CancellationToken stop)
    {
        Logs.Start(settings.LogFormat, settings.Cluster.Verbose);
        using var database = Database.At(settings.State);
        SpareThreads.KeepFor(database);
        var host = new NodeHost(new SqlStore(database));
        await using var web = WebApp.Create(settings, host);
        try
        {
            await web.StartAsync(stop);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            throw Addresses.Unusable(new Setting("http"), settings.Http, error);
        }

        var url = web.Urls.First();
        Log.Information(
            "Serving {Url} with {Workers} workers and the store at {Store}.",
            url,
            settings.Cluster.Workers,
            database.Description
        );
        if (settings.Insecure)
            Log.Warning("--insecure: whoever reaches an address that has no token or TLS controls this node.");
        else if (settings.Https is null && !Addresses.IsLoopback(settings.Http.Host))
            Log.Warning(
                "The token crosses the network as plain text. "
                    + "Add --https-cert and --https-key, unless a proxy on this machine adds TLS."
            );

        // Other nodes show this URL, to whom "every address" means nothing.
        if (settings.Http.Host is "0.0.0.0" or "::")
            url = new UriBuilder(url) { Host = settings.Cluster.Advertise.Host }.Uri.GetLeftPart(UriPartial.Authority);

        // Requests in hand are answered while the node is still in its cluster.
        using var leave = new CancellationTokenSource();
        var running = host.Run(settings.Cluster with { Url = url }, leave.Token);
        await running.WaitAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!running.IsCompleted)
            Log.Information("Handing work over and stopping.");
        await web.StopAsync(CancellationToken.None);
        await leave.CancelAsync();
        await running.ConfigureAwait(
            running.IsFaulted ? ConfigureAwaitOptions.None : ConfigureAwaitOptions.SuppressThrowing
        );
        return ExitCode.Done;
    }
}
