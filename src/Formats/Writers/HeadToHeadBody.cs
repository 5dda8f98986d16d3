using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using DistributedSampler.Core.Leaderboards;
using static System.Text.Json.Serialization.JsonIgnoreCondition;
using static DistributedSampler.Formats.Writers.JsonNumbers;

namespace DistributedSampler.Formats.Writers;

/// <summary>How one item fares against another, as programs get it.</summary>
internal sealed record HeadToHeadBody : IFields
{
    public required string Item { get; init; }

    public required string Opponent { get; init; }

    [Description("The chance that the item beats the opponent.")]
    public required double? Probability { get; init; }

    [Description("The lower end of that chance's 95% interval.")]
    public required double? Lower { get; init; }

    public required double? Upper { get; init; }

    [Description("With a model of ties: the three chances, of which the first repeats probability.")]
    [JsonIgnore(Condition = WhenWritingNull)]
    public double? Win { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    [WrittenWith(nameof(Win))]
    public double? Tie { get; init; }

    [JsonIgnore(Condition = WhenWritingNull)]
    [WrittenWith(nameof(Win))]
    public double? Loss { get; init; }

    /// <summary>Each pair once, the stronger item first.</summary>
    public static IEnumerable<HeadToHeadBody> AllOf(Leaderboard board) => Among(board, board.Items.Count);

    /// <summary>The same for only so many of the strongest items.</summary>
    public static IEnumerable<HeadToHeadBody> Among(Leaderboard board, int most)
    {
        var count = Math.Min(most, board.Items.Count);
        for (var place = 0; place < count; place++)
        {
            for (var opponent = place + 1; opponent < count; opponent++)
            {
                var chances = board.HeadToHead(place, opponent);
                yield return new HeadToHeadBody
                {
                    Item = board.Items[place].Item,
                    Opponent = board.Items[opponent].Item,
                    Probability = Finite(chances.Probability),
                    Lower = Finite(chances.Lower),
                    Upper = Finite(chances.Upper),
                    Win = board.HasTieTerm ? Finite(chances.Probability) : null,
                    Tie = board.HasTieTerm ? Finite(chances.Tie) : null,
                    Loss = board.HasTieTerm ? Finite(chances.Loss) : null,
                };
            }
        }
    }

    void IFields.WriteJson(Utf8JsonWriter json) => FieldTable<HeadToHeadBody>.WriteJson(this, json);
}
