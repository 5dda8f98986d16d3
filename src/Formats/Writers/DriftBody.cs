using System.ComponentModel;
using System.Text.Json;
using DistributedSampler.Core.Leaderboards.Drifts;

namespace DistributedSampler.Formats.Writers;

/// <summary>Whether the strengths moved over time, as programs get it.</summary>
internal sealed record DriftBody : IFields
{
    [Description("The chance of movement this clear if none happened; null if no item could be tested.")]
    public required double? PValue { get; init; }

    [Description("How many items had enough comparisons on different dates.")]
    public required int Tested { get; init; }

    [Description("Those that clearly moved, the clearest first.")]
    public required IEnumerable<DriftingItemBody> Items { get; init; }

    public static DriftBody Of(Drift drift) =>
        new()
        {
            PValue = drift.PValue,
            Tested = drift.Tested,
            Items = drift.Items.Select(DriftingItemBody.Of),
        };

    void IFields.WriteJson(Utf8JsonWriter json) => FieldTable<DriftBody>.WriteJson(this, json);
}

/// <summary>An item whose strength clearly moved.</summary>
internal sealed record DriftingItemBody : IFields
{
    public required string Item { get; init; }

    [Description("Roughly, its log-strength at its last comparison less that at its first.")]
    public required double Change { get; init; }

    public required double PValue { get; init; }

    public static DriftingItemBody Of(DriftingItem item) =>
        new()
        {
            Item = item.Item,
            Change = item.Change,
            PValue = item.PValue,
        };

    void IFields.WriteJson(Utf8JsonWriter json) => FieldTable<DriftingItemBody>.WriteJson(this, json);
}
