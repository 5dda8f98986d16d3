using DistributedSampler.Core.Runs;

namespace DistributedSampler.Contracts.Encoding;

/// <summary>Maps the replies of messages.proto.</summary>
internal static class ReplyCodec
{
    public static Codec[] Codecs =>
        [
            Codec.Empty<Done>("done"),
            Codec.Of<Located, Proto.Text>("located", Proto.Text.Parser, ToProto, FromProto),
            Codec.Of<Receipt, Proto.Receipt>("receipt", Proto.Receipt.Parser, ToProto, FromProto),
            Codec.Of<Refusal, Proto.Refusal>("refusal", Proto.Refusal.Parser, ToProto, FromProto),
            Codec.Of<RunView, Proto.RunView>("view", Proto.RunView.Parser, ToProto, FromProto),
            Codec.Of<Learned, Proto.Learned>("learned", Proto.Learned.Parser, ToProto, FromProto),
            Codec.Of<PoolReport, Proto.PoolReport>("pool", Proto.PoolReport.Parser, ToProto, FromProto),
        ];

    private static Proto.Text ToProto(Located located) => new() { Value = located.Path };

    private static Located FromProto(Proto.Text path) => new(path.Value);

    private static Proto.Receipt ToProto(Receipt receipt) =>
        new()
        {
            Accepted = receipt.Accepted,
            Skipped = receipt.Skipped,
            Replayed = receipt.Replayed,
        };

    private static Receipt FromProto(Proto.Receipt receipt) => new(receipt.Accepted, receipt.Skipped, receipt.Replayed);

    private static Proto.Refusal ToProto(Refusal refusal) =>
        new() { Kind = (int)refusal.Kind, Detail = refusal.Detail };

    private static Refusal FromProto(Proto.Refusal refusal) => new((RefusalKind)refusal.Kind, refusal.Detail);

    private static Proto.RunView ToProto(RunView view)
    {
        var proto = new Proto.RunView
        {
            Spec = view.Spec.ToProto(),
            Feed = view.Feed.ToProto(),
            Progress = view.Progress.ToProto(),
            Outbox = view.Outbox.ToProto(),
            Node = view.Node,
        };
        if (view.Paused is not null)
            proto.Paused = view.Paused;
        return proto;
    }

    private static RunView FromProto(Proto.RunView view) =>
        new(view.Spec.FromProto(), view.Feed.FromProto(), view.Progress.FromProto(), view.Outbox.FromProto())
        {
            Node = view.Node,
            Paused = view.HasPaused ? view.Paused : null,
        };

    private static Proto.Learned ToProto(Learned learned) =>
        new()
        {
            Number = learned.Number,
            Names = { learned.Names },
            Counts = learned.Counts.ToProto(),
            LogStrengths = { learned.LogStrengths },
            Tally = { learned.Tally },
            Coverage = new Proto.Coverage
            {
                LeftOut = learned.Coverage.LeftOut,
                Omission = (int)learned.Coverage.Omission,
                SharesSets = learned.Coverage.SharesSets,
            },
        };

    private static Learned FromProto(Proto.Learned learned) =>
        new(
            learned.Number,
            [.. learned.Names],
            learned.Counts.FromProto(),
            [.. learned.LogStrengths],
            [.. learned.Tally]
        )
        {
            Coverage = learned.Coverage is { } coverage
                ? new Coverage(coverage.LeftOut, (Omission)coverage.Omission, coverage.SharesSets)
                : Coverage.Whole,
        };

    private static Proto.PoolReport ToProto(PoolReport report) =>
        new()
        {
            Workers = report.Workers,
            BlocksDone = report.BlocksDone,
            Url = report.Url,
        };

    private static PoolReport FromProto(Proto.PoolReport report) => new(report.Workers, report.BlocksDone, report.Url);
}
