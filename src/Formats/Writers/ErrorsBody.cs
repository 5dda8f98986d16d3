using System.ComponentModel;
using System.Text.Json;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;

namespace DistributedSampler.Formats.Writers;

/// <summary>How the standard errors were found, as programs get it.</summary>
internal sealed record ErrorsBody : IFields
{
    [Description("model, sandwich or bootstrap.")]
    public required string Method { get; init; }

    [Description("Null unless the errors are clustered.")]
    public required long? Clusters { get; init; }

    [Description("The resamples of a bootstrap that were fitted.")]
    public required long? Rounds { get; init; }

    public required long? Seed { get; init; }

    public static ErrorsBody Of(ErrorMethod method) =>
        new()
        {
            Method = Words.Of(method.Kind),
            Clusters = method.Clusters,
            Rounds = method.Rounds,
            Seed = method.Seed,
        };

    void IFields.WriteJson(Utf8JsonWriter json) => FieldTable<ErrorsBody>.WriteJson(this, json);
}
