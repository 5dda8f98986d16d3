using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using DistributedSampler.Core;
using DistributedSampler.Core.Leaderboards;
using static System.Text.Json.Serialization.JsonIgnoreCondition;
using static DistributedSampler.Formats.Writers.JsonNumbers;
using EloScale = DistributedSampler.Core.Leaderboards.Elo;

namespace DistributedSampler.Formats.Writers;

/// <summary>One item of a leaderboard, as programs get it. New fields go last, since a CSV has them in order.</summary>
internal record StandingBody : IFields
{
    public required string Item { get; init; }

    [Description("From 1. Items of equal strength share one.")]
    public required int Rank { get; init; }

    [Description("Centred on 0, or shifted to put the anchor at its value.")]
    public required double? LogStrength { get; init; }

    [Description("The standard error of the centred log-strength; null where nothing fixes it.")]
    public required double? Se { get; init; }

    [Description("The lower end of its 95% interval.")]
    public required double? Lower { get; init; }

    public required double? Upper { get; init; }

    [Description("The estimated chance of being chosen from all the items.")]
    public required double? Probability { get; init; }

    public required double? Comparisons { get; init; }

    public required double? Wins { get; init; }

    [Description("The chance of beating the anchor, or else an average item.")]
    public required double? WinProbability { get; init; }

    [Description("One more than the number of items that are clearly stronger.")]
    public required int BestRank { get; init; }

    [Description("The number of items, less those that are clearly weaker.")]
    public required int WorstRank { get; init; }

    [Description("From 1, the largest first. No chain of comparisons links two groups.")]
    public required int Group { get; init; }

    [Description("On the Elo scale only, as are the other fields that begin with elo.")]
    [JsonIgnore(Condition = WhenWritingNull)]
    public double? Elo { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    [WrittenWith(nameof(Elo))]
    public double? EloSe { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    [WrittenWith(nameof(Elo))]
    public double? EloLower { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    [WrittenWith(nameof(Elo))]
    public double? EloUpper { get; init; }

    [Description("Any of unbeaten, winless, one-way, disconnected and uncompared.")]
    public required IReadOnlyList<string> Marks { get; init; }

    [Description("With an anchor: the log-strength less the anchor's. Its interval counts the errors of both.")]
    [JsonIgnore(Condition = WhenWritingNull)]
    public double? VsAnchor { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    [WrittenWith(nameof(VsAnchor))]
    public double? VsAnchorSe { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    [WrittenWith(nameof(VsAnchor))]
    public double? VsAnchorLower { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    [WrittenWith(nameof(VsAnchor))]
    public double? VsAnchorUpper { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    public double? EloVsAnchor { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    [WrittenWith(nameof(EloVsAnchor))]
    public double? EloVsAnchorSe { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    [WrittenWith(nameof(EloVsAnchor))]
    public double? EloVsAnchorLower { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    [WrittenWith(nameof(EloVsAnchor))]
    public double? EloVsAnchorUpper { get; init; }

    [Description("With an advantage or features: how far the item moved because of each.")]
    [JsonIgnore(Condition = WhenWritingNull)]
    public MoveBody[]? Moved { get; init; }

    public static StandingBody Of(Standing standing, Scale scale)
    {
        var isElo = scale == Scale.Elo;
        var vsAnchor = standing.AgainstAnchor;
        var eloVsAnchor = isElo ? vsAnchor?.Times(EloScale.PerLog) : null;
        return new StandingBody
        {
            Item = standing.Item,
            Rank = standing.Rank,
            LogStrength = Finite(standing.LogStrength),
            Se = Finite(standing.StandardError),
            Lower = Finite(standing.Lower),
            Upper = Finite(standing.Upper),
            Probability = Finite(standing.Probability),
            Comparisons = Finite(standing.Comparisons),
            Wins = Finite(standing.Wins),
            WinProbability = Finite(standing.WinProbability),
            BestRank = standing.BestRank,
            WorstRank = standing.WorstRank,
            Group = standing.Group,
            Elo = isElo ? Finite(EloScale.Of(standing.LogStrength)) : null,
            EloSe = isElo ? Finite(EloScale.PerLog * standing.StandardError) : null,
            EloLower = isElo ? Finite(EloScale.Of(standing.Lower)) : null,
            EloUpper = isElo ? Finite(EloScale.Of(standing.Upper)) : null,
            Marks = standing.Marks,
            VsAnchor = Finite(vsAnchor?.Value),
            VsAnchorSe = Finite(vsAnchor?.StandardError),
            VsAnchorLower = Finite(vsAnchor?.Lower),
            VsAnchorUpper = Finite(vsAnchor?.Upper),
            EloVsAnchor = Finite(eloVsAnchor?.Value),
            EloVsAnchorSe = Finite(eloVsAnchor?.StandardError),
            EloVsAnchorLower = Finite(eloVsAnchor?.Lower),
            EloVsAnchorUpper = Finite(eloVsAnchor?.Upper),
            Moved = standing.Moves.Count == 0 ? null : [.. standing.Moves.Select(move => MoveBody.Of(move, scale))],
        };
    }

    void IFields.WriteJson(Utf8JsonWriter json) => FieldTable<StandingBody>.WriteJson(this, json);
}
