using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Cluster;

/// <summary>
/// Hosts in network namespaces, joined by a bridge in one more. The machine's own network is not touched.
/// </summary>
internal sealed class Network : IDisposable
{
    private readonly List<string> _namespaces = [];

    public Network(int hosts)
    {
        Needs.That(
            OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess,
            "Network namespaces need Linux and root."
        );
        Needs.Program("nft", "/usr/sbin");
        Needs.That(
            Dsampler.Run(Tool.StartInfo("unshare", "--net", "true")).ExitCode == 0,
            "This machine does not allow network namespaces."
        );

        var hub = AddNamespace("hub");
        Ip($"-n {hub} link add name bridge0 up type bridge");
        for (var host = 0; host < hosts; host++)
        {
            var name = AddNamespace($"{host}");
            Ip($"-n {hub} link add name port{host} up master bridge0 type veth peer name eth0 netns {name}");
            Ip($"-n {name} address add {AddressOf(host)}/24 dev eth0");
            Ip($"-n {name} link set dev eth0 up");
            Ip($"-n {name} link set dev lo up");
        }
    }

    public static string AddressOf(int host) => $"10.74.20.{host + 1}";

    /// <summary>Makes a process start on a host.</summary>
    public static void Place(int host, ProcessStartInfo start)
    {
        foreach (var argument in (string[])[start.FileName, NameOf($"{host}"), "exec", "netns"])
            start.ArgumentList.Insert(0, argument);
        start.FileName = Tool.StartInfo("ip").FileName;
    }

    /// <summary>Connects to a host's own loopback, which no partition cuts.</summary>
    public static HttpMessageHandler Inside(int host) =>
        new SocketsHttpHandler
        {
            UseProxy = false,
            ConnectCallback = async (context, cancel) =>
            {
                // A namespace is a thread's, and a socket stays in the one it was made in. This thread ends once it has
                // made one.
                var socket = await Task.Factory.StartNew(
                    () => SocketOn(host),
                    cancel,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                );
                try
                {
                    await socket.ConnectAsync(IPAddress.Loopback, context.DnsEndPoint.Port, cancel);
                    return new NetworkStream(socket, ownsSocket: true);
                }
                catch
                {
                    socket.Dispose();
                    throw;
                }
            },
        };

    /// <summary>Silently drops all packets between a host and the others.</summary>
    public static void Cut(int host) =>
        Nft(
            host,
            """
            table inet cut {
              chain in { type filter hook input priority 0; iifname "eth0" drop; }
              chain out { type filter hook output priority 0; oifname "eth0" drop; }
            }
            """
        );

    public static void Heal(int host) => Nft(host, "delete table inet cut");

    public void Dispose() => _namespaces.ForEach(name => Ip($"netns delete {name}"));

    private static string NameOf(string host) => $"dsampler-{Environment.ProcessId}-{host}";

    private static void Ip(string arguments) => Tool.Run("ip", arguments.Split(' '));

    private static void Nft(int host, string rules)
    {
        var nft = Tool.StartInfo("nft", "-f", "-");
        Place(host, nft);
        Dsampler.Run(nft, rules + "\n").Expect(0);
    }

    private static Socket SocketOn(int host)
    {
        using var file = File.OpenHandle("/run/netns/" + NameOf($"{host}"));
        Assert.Equal(0, SetNamespace((int)file.DangerousGetHandle(), type: 0));
        return new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
    }

    [DllImport("libc", EntryPoint = "setns")]
    private static extern int SetNamespace(int file, int type);

    private string AddNamespace(string host)
    {
        Ip($"netns add {NameOf(host)}");
        _namespaces.Add(NameOf(host));
        return NameOf(host);
    }
}
