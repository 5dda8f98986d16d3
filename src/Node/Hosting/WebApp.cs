using System.Net;
using DistributedSampler.Node.Api;
using DistributedSampler.Node.Application;
using DistributedSampler.Node.Application.Nodes;
using DistributedSampler.Node.Application.Polls;
using DistributedSampler.Node.Application.Runs;
using DistributedSampler.Node.Dashboard;
using DistributedSampler.Node.Dashboard.Report;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Serilog;

namespace DistributedSampler.Node.Hosting;

/// <summary>Puts a node's HTTP server together.</summary>
internal static class WebApp
{
    private static readonly TimeSpan DrainTime = TimeSpan.FromSeconds(5);

    public static WebApplication Create(ServeSettings settings, NodeHost host)
    {
        // The empty builder reads no ASPNETCORE_ variable or appsettings file, which could open an unchecked port.
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .UseKestrelHttpsConfiguration()
            .ConfigureKestrel(kestrel => Listen(kestrel, settings));
        builder.Logging.AddSerilog();
        var proxies = new Proxies(settings.PublicUrl);
        builder
            .Services.AddRoutingCore()
            .AddSingleton<IHostLifetime, CommandLifetime>()
            .Configure<HostOptions>(options => options.ShutdownTimeout = DrainTime)
            .ConfigureHttpJsonOptions(options => Json.Configure(options.SerializerOptions))
            .AddHttpContextAccessor()
            .AddOpenApi(options => ApiSchema.Configure(options, proxies));

        var app = builder.Build();
        var runs = new RunGateway(host);
        var polls = new PollDirectory(runs);
        var onLoopback = Addresses.IsLoopback(settings.Http.Host);
        app.Use(Problems.Catch);

        // The guard needs to know the route, since a vote token opens only a few.
        app.UseRouting();
        app.Use(new Guard(settings.Token, onLoopback, settings.PublicUrl, new VoterGate(runs, polls)).Check);
        app.Use(proxies.MendLocation);

        var starter = new RunStarter(runs, settings.Cluster.Feeds);
        new RunRoutes(runs, starter).Map(app);
        UploadRoutes.Map(app, new Uploads(starter));
        new FileRoutes(ReportPage.Render).Map(app);
        new FeedRoutes(runs).Map(app);
        new AskingRoutes(runs, polls).Map(app);
        var links = new PollLinks(onLoopback, hasToken: settings.Token is not null, settings.PublicUrl);
        new PollRoutes(runs, starter, polls, links).Map(app);
        new ResultRoutes(runs, app.Lifetime.ApplicationStopping).Map(app);
        NodeRoutes.Map(app, host);
        DashboardRoutes.Map(app, needsToken: settings.Token is not null);
        app.MapGet("/metrics", () => Results.Text(NodeMetrics.PageOf(host.Board), NodeMetrics.MediaType))
            .ExcludeFromDescription();
        app.MapOpenApi();
        return app;
    }

    private static void Listen(KestrelServerOptions kestrel, ServeSettings settings)
    {
        kestrel.AddServerHeader = false;

        // Each route has a limit of its own, which it states when it refuses.
        kestrel.Limits.MaxRequestBodySize = null;
        var address = IPAddress.TryParse(settings.Http.Host, out var literal) ? literal : Resolve(settings.Http.Host);
        kestrel.Listen(address, settings.Http.Port, listen =>
        {
            if (settings.Https is not null)
                listen.UseHttps(https =>
                {
                    https.ServerCertificate = settings.Https;
                    https.ServerCertificateChain = settings.HttpsChain;
                });
        });
    }

    private static IPAddress Resolve(string host) => Dns.GetHostAddresses(host)[0];

    /// <summary>The command handles signals, so the host must not.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
