using System.ComponentModel;
using System.Text.Json.Serialization;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application.Options;

namespace DistributedSampler.Node.Application.Nodes;

/// <summary>An error, as RFC 9457 has it.</summary>
internal sealed record Problem(string Type, string Title, int Status, string Detail)
{
    [Description("On a route that takes options in its query: the detail in parts, with remedies that can be applied.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Advice? Advice { get; init; }
}

/// <summary>What a node's API and its client must spell alike.</summary>
internal static class Protocol
{
    public const string ProblemType = "application/problem+json";
    public const string EventStreamType = "text/event-stream";
    public const int LargestBody = 16 << 20;

    public static string FieldName(Setting setting) => setting.Name.Replace('-', '_');
}
