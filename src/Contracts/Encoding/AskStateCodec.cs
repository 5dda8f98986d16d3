using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Contracts.Encoding;

/// <summary>Maps the asking method's own state in asking.proto.</summary>
internal static class AskStateCodec
{
    public static Proto.AskCheckpoint ToProto(this AskCheckpoint checkpoint) =>
        new()
        {
            Tally = { checkpoint.Tally },
            Last = checkpoint.Last is { } last ? ToProto(last) : null,
            Attempts = checkpoint.Attempts,
            Used = checkpoint.Used,
            UsedTies = checkpoint.UsedTies,
            Wasted = checkpoint.Wasted,
            Wins = checkpoint.Wins.ToProto(),
            FirstWins = checkpoint.FirstWins,
            SecondWins = checkpoint.SecondWins,
            Ties = checkpoint.Ties,
        };

    public static AskCheckpoint FromProto(this Proto.AskCheckpoint checkpoint) =>
        new([.. checkpoint.Tally])
        {
            Last = checkpoint.Last is { } last ? FromProto(last) : null,
            Attempts = checkpoint.Attempts,
            Used = checkpoint.Used,
            UsedTies = checkpoint.UsedTies,
            Wasted = checkpoint.Wasted,
            Wins = checkpoint.Wins.FromProto(),
            FirstWins = checkpoint.FirstWins,
            SecondWins = checkpoint.SecondWins,
            Ties = checkpoint.Ties,
        };

    private static Proto.EndedEpoch ToProto(EndedEpoch ended) =>
        new()
        {
            Epoch = ToProto(ended.Epoch),
            Wins = ended.Wins.ToProto(),
            Ties = ended.Ties,
            Horizon = ended.Horizon,
        };

    private static EndedEpoch FromProto(Proto.EndedEpoch ended) =>
        new(FromProto(ended.Epoch), ended.Wins.FromProto(), ended.Ties, ended.Horizon);

    private static Proto.AskEpoch ToProto(AskEpoch epoch) =>
        new()
        {
            Number = epoch.Number,
            Items = { epoch.Items },
            Strengths = { epoch.Strengths },
            Evidence = { epoch.Evidence },
            Horizon = epoch.Horizon,
            HorizonStep = epoch.HorizonStep,
            Samples = epoch.Samples,
        };

    private static AskEpoch FromProto(Proto.AskEpoch epoch) =>
        new(
            epoch.Number,
            [.. epoch.Items],
            [.. epoch.Strengths],
            [.. epoch.Evidence],
            epoch.Horizon,
            epoch.HorizonStep,
            epoch.Samples
        );
}
