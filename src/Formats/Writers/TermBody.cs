using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using DistributedSampler.Core;
using DistributedSampler.Core.Leaderboards.Terms;
using static System.Text.Json.Serialization.JsonIgnoreCondition;
using static DistributedSampler.Formats.Writers.JsonNumbers;
using EloScale = DistributedSampler.Core.Leaderboards.Elo;

namespace DistributedSampler.Formats.Writers;

/// <summary>A fitted term, as programs get it.</summary>
internal sealed record TermBody : IFields
{
    [Description("advantage, tie, or a feature's name.")]
    public required string Term { get; init; }

    [Description("In log-odds, for each unit of a feature. Davidson's tie is log nu, and Rao-Kupper's log theta.")]
    public required double? Estimate { get; init; }

    public required double? Se { get; init; }

    [Description("The lower end of the 95% interval.")]
    public required double? Lower { get; init; }

    public required double? Upper { get; init; }

    [Description("On the Elo scale: the advantage or the feature in points.")]
    [JsonIgnore(Condition = WhenWritingNull)]
    public double? Elo { get; init; }

    public static TermBody Of(Term term, Scale scale)
    {
        var isInPoints = scale == Scale.Elo && term.Name != Core.Leaderboards.Terms.Term.Tie;
        return new TermBody
        {
            Term = term.Name,
            Estimate = Finite(term.Estimate.Value),
            Se = Finite(term.Estimate.StandardError),
            Lower = Finite(term.Estimate.Lower),
            Upper = Finite(term.Estimate.Upper),
            Elo = isInPoints ? Finite(EloScale.PerLog * term.Estimate.Value) : null,
        };
    }

    void IFields.WriteJson(Utf8JsonWriter json) => FieldTable<TermBody>.WriteJson(this, json);
}

/// <summary>How far an item moved because of a term, against the same fit without it.</summary>
internal sealed record MoveBody : IFields
{
    public required string Term { get; init; }

    [Description("The rise of its centred log-strength.")]
    public required double? LogStrength { get; init; }

    [Description("The places that it rose.")]
    public required int Ranks { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    public double? Elo { get; init; }

    public static MoveBody Of(Move move, Scale scale) =>
        new()
        {
            Term = move.Term,
            LogStrength = Finite(move.LogStrength),
            Ranks = move.Ranks,
            Elo = scale == Scale.Elo ? Finite(EloScale.PerLog * move.LogStrength) : null,
        };

    void IFields.WriteJson(Utf8JsonWriter json) => FieldTable<MoveBody>.WriteJson(this, json);
}
