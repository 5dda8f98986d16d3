using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using static System.Text.Json.Serialization.JsonIgnoreCondition;

namespace DistributedSampler.Formats.Writers;

/// <summary>A leaderboard as programs get it. Its lists are made as they are read, since they may be long.</summary>
internal sealed record LeaderboardBody : IFields
{
    [Description("In an entry of by: the value whose rows were fitted.")]
    [JsonIgnore(Condition = WhenWritingNull)]
    public string? Value { get; init; }

    [Description("Whether the fit reached its maximum. If not, do not trust the values.")]
    public required bool Converged { get; init; }

    [Description("The precision of the normal prior on each log-strength, or 0.")]
    public required double Prior { get; init; }

    public required string? Anchor { get; init; }

    [Description("False when there are so many items that the standard errors are approximate.")]
    public required bool ExactErrors { get; init; }

    [Description("The best first.")]
    public required IEnumerable<StandingBody> Items { get; init; }

    [Description("The advantage, the features and the tie term, as far as the model has them.")]
    public required IEnumerable<TermBody> Terms { get; init; }

    [Description("Present unless the errors are the model's own.")]
    [JsonIgnore(Condition = WhenWritingNull)]
    public ErrorsBody? Errors { get; init; }

    [Description("If asked for: whether the strengths moved over time.")]
    [JsonIgnore(Condition = WhenWritingNull)]
    public DriftBody? Drift { get; init; }

    [Description("If asked for: each pair once, the stronger item first.")]
    [JsonIgnore(Condition = WhenWritingNull)]
    public IEnumerable<HeadToHeadBody>? HeadToHead { get; init; }

    [Description("The items outside the core, when only that was fitted.")]
    public required IReadOnlyList<string> LeftOut { get; init; }

    [Description("What to know before trusting the leaderboard.")]
    public required IReadOnlyList<string> Notes { get; init; }

    [Description("If asked for: a leaderboard for each value of a column.")]
    [JsonIgnore(Condition = WhenWritingNull)]
    public IEnumerable<LeaderboardBody>? By { get; init; }

    public static LeaderboardBody Of(Leaderboard board, Vocabulary vocabulary, bool headToHead = false) =>
        new()
        {
            Converged = board.Converged,
            Prior = board.Prior,
            Anchor = board.Anchor,
            ExactErrors = board.HasExactErrors,
            Items = board.Items.Select(standing => StandingBody.Of(standing, board.Scale)),
            Terms = board.Terms.Select(term => TermBody.Of(term, board.Scale)),
            Errors = board.Errors.Kind == ErrorKind.Model ? null : ErrorsBody.Of(board.Errors),
            Drift = board.Drift is null ? null : DriftBody.Of(board.Drift),
            HeadToHead = headToHead ? HeadToHeadBody.AllOf(board) : null,
            LeftOut = board.LeftOut,
            Notes = board.Notes().ConvertAll(note => note.In(vocabulary)),
        };

    public void WriteJson(Utf8JsonWriter json)
    {
        FieldTable<LeaderboardBody>.WriteJson(this, json);
        json.Flush();
    }
}
