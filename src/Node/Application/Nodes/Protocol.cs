using DistributedSampler.Core.Faults;

namespace DistributedSampler.Node.Application.Nodes;

/// <summary>An error, as RFC 9457 has it.</summary>
internal sealed record Problem(string Type, string Title, int Status, string Detail);

/// <summary>What a node's API and its client must spell alike.</summary>
internal static class Protocol
{
    public const string ProblemType = "application/problem+json";
    public const string EventStreamType = "text/event-stream";
    public const int LargestBody = 16 << 20;

    public static string FieldName(Setting setting) => setting.Name.Replace('-', '_');
}
