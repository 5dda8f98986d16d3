using System.Net;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Node.Application.Nodes;

internal static class Addresses
{
    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    public static InvalidInputException Unusable(Setting setting, DnsEndPoint address, Exception error) =>
        new Fault(
            $"{setting}: {address.Host}:{address.Port} cannot be used. {error.GetBaseException().Message}.",
            "Choose a free port on an address of this machine."
        ).ToException(error);
}
