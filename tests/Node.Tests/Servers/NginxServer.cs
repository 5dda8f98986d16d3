using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Servers;

/// <summary>A real nginx of one test's own, on loopback.</summary>
internal sealed class NginxServer : IDisposable
{
    private static readonly string[] Buffers = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];

    private readonly TempFolder _folder;
    private readonly ServerProcess _server;

    /// <param name="locations">The inside of its one server block.</param>
    public NginxServer(string locations)
    {
        var start = Tool.StartInfo("nginx", "-e", "stderr", "-c");
        _folder = new TempFolder();
        var settings = $$"""
            daemon off;
            master_process off;
            pid {{_folder["pid"]}};
            events {}
            http {
                access_log off;
                {{string.Concat(Buffers.Select(buffer => $"{buffer}_temp_path {_folder[buffer]};"))}}
                server {
                    listen 127.0.0.1:{{Port}};
                    {{locations}}
                }
            }
            """;
        start.ArgumentList.Add(_folder.Write("nginx.conf", settings));
        _server = new ServerProcess(start);
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(Url) };
    }

    public int Port { get; } = ServerProcess.FreePort();

    public string Url => $"http://127.0.0.1:{Port}";

    public HttpClient Http { get; }

    /// <summary>The location in deploy/nginx.conf, which serves the node under /dsampler/.</summary>
    public static string Shipped(NodeProcess node) =>
        File.ReadAllText(Path.Combine(Needs.RepositoryRoot, "deploy", "nginx.conf"))
            .Replace("http://127.0.0.1:7420", node.Url, StringComparison.Ordinal);

    public Task Start()
    {
        _server.Start();
        return Wait.Until(async () => await Http.GetAsync("/") is not null, () => $"nginx: {_server.Log}");
    }

    public void Dispose()
    {
        Http.Dispose();
        _server.Dispose();
        _folder.Dispose();
    }
}
