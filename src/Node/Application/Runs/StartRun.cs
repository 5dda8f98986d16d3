using System.ComponentModel;
using System.Text.Json.Serialization;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application.Options;
using DistributedSampler.Node.Application.Sampling;

namespace DistributedSampler.Node.Application.Runs;

/// <summary>A request for a run on a node. Fields may be added; none is renamed or removed.</summary>
internal sealed record StartRun : RunOptions
{
    public static readonly Setting NameSetting = new("name");
    public static readonly Setting PublishSetting = new("publish");
    public static readonly Setting AdmitNewItemsSetting = new("admit-new-items");

    public static readonly Setting TimeoutSetting = new("timeout");

    public StartRun() { }

    public StartRun(RunOptions options)
        : base(options) { }

    public static OptionTable<string?> NameTable { get; } =
        new OptionTable<string?>(null).Text(NameSetting, "TEXT", "A name to know the run by.", (_, name) => name);

    public static OptionTable<string?> PublishTable { get; } =
        new OptionTable<string?>(null).Text(
            PublishSetting,
            "SUBJECT",
            "A NATS subject that gets each sample.",
            (_, subject) => subject
        );

    /// <summary>The options that stand for this request's fields of the same names.</summary>
    public static IReadOnlyList<OptionDefinition> Options { get; } =
    [.. Table.Definitions, .. NameTable.Definitions, .. PublishTable.Definitions];

    [Description("\"push\" (the default), \"ask\", \"nats:STREAM\" or a simulation such as \"sim:complete,items=8\".")]
    public string? Source { get; init; }

    [Description("Several feeds, in place of source.")]
    public string[]? Sources { get; init; }

    [Description("The items to sample from. Without it a feed's items join as they appear.")]
    public ItemEntry[]? Items { get; init; }

    [Description("Lets items outside the list join too.")]
    public bool? AdmitNewItems { get; init; }

    // These three are not sent as null, which a node of an earlier release would refuse.
    [Description("For the source ask: an item that is drawn takes no part in later draws.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? Distinct { get; init; }

    [Description("For the source ask: put each pair both ways round. The samples then follow the squares of D.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? BothOrders { get; init; }

    [Description("For the source ask: seconds after which a question may be lent to another judge. [default: 30]")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Timeout { get; init; }

    public string? Name { get; init; }

    public string? Publish { get; init; }
}
