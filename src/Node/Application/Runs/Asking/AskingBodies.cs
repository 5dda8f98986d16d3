using System.ComponentModel;
using System.Text.Json.Serialization;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Node.Application.Polls;

namespace DistributedSampler.Node.Application.Runs.Asking;

// The JSON that judges exchange with a run. Fields may be added; none is renamed or removed.
internal sealed record QuestionRequest
{
    [Description("The most questions to lend. [default: 1]")]
    public long? Count { get; init; }

    [Description("Seconds after which they may be lent to another judge. [default: the run's timeout]")]
    public double? Timeout { get; init; }
}

internal sealed record QuestionBody
{
    [Description("Names this loan of the question. One that is put again gets a new id.")]
    public required string Id { get; init; }

    public required string First { get; init; }

    public required string Second { get; init; }

    [Description("Present if any item of the run has a text.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? FirstText { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? SecondText { get; init; }
}

internal sealed record QuestionList
{
    [Description("Empty once the run has ended, and while it waits for questions that are out.")]
    public required QuestionBody[] Questions { get; init; }

    public required RunStatus Status { get; init; }

    [Description("In a poll: its stage, and how far this voter has come. Otherwise null.")]
    public VoterBody? Voter { get; init; }
}

/// <summary>A judge may send its question's other fields back, or its reasons. They are passed over.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Skip)]
internal sealed record AnswerBody
{
    [Description("The id that the question came with.")]
    public string? Id { get; init; }

    [Description("first, second or tie; or skip, which hands the question back to be put again.")]
    public string? Winner { get; init; }
}

internal sealed record AnswerList(AnswerBody[]? Answers);

internal sealed record LeanShare(double Share, double Low, double High);

/// <summary>The part of a run's status that only one that asks has.</summary>
internal sealed record AskingBody
{
    public required bool Distinct { get; init; }

    public required bool BothOrders { get; init; }

    [Description("Seconds for which a question is lent, unless its judge names a time.")]
    public required double Timeout { get; init; }

    [Description("Questions that the run has put and still awaits.")]
    public required int QuestionsOut { get; init; }

    [Description("How often a question was put again, having timed out or been skipped.")]
    public required long PutAgain { get; init; }

    [Description("Of the answers that named a winner, the share that named the first item, with its 95% interval.")]
    public required LeanShare? Lean { get; init; }

    [Description("Why the run stopped short of its count, unless it was cancelled.")]
    public required string? Shortfall { get; init; }

    public static AskingBody? Of(RunView run)
    {
        if (run.Spec.Asking is not { } spec)
            return null;

        var progress = run.Progress.Asking;
        return new AskingBody
        {
            Distinct = spec.Distinct,
            BothOrders = spec.BothOrders,
            Timeout = spec.TimeoutSeconds,
            QuestionsOut = progress?.QuestionsOut ?? 0,
            PutAgain = progress?.PutAgain ?? 0,
            Lean = progress?.Lean is { } lean ? new LeanShare(lean.Share, lean.Low, lean.High) : null,
            Shortfall = progress?.Shortfall,
        };
    }
}
