using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Guarantees;

namespace DistributedSampler.Contracts.Encoding;

/// <summary>Maps what a run's guarantee is decided from.</summary>
internal static class FindingsCodec
{
    public static Proto.InputFindings ToProto(this InputFindings findings) =>
        new()
        {
            KeepsOrder = findings.KeepsOrder,
            IsSelectedByResults = findings.IsSelectedByResults,
            WasSorted = findings.WasSorted,
            UndecidedItems = { findings.UndecidedItems },
            SampleCost = findings.SampleCost,
            Misfit = findings.Misfit?.ToProto(),
            Advantage = findings.Advantage?.ToProto(),
        };

    public static InputFindings FromProto(this Proto.InputFindings findings) =>
        new()
        {
            KeepsOrder = findings.KeepsOrder,
            IsSelectedByResults = findings.IsSelectedByResults,
            WasSorted = findings.WasSorted,
            UndecidedItems = [.. findings.UndecidedItems],
            SampleCost = findings.SampleCost,
            Misfit = findings.Misfit?.FromProto(),
            Advantage = findings.Advantage?.FromProto(),
        };

    public static Proto.MisfitSize ToProto(this MisfitSize size) =>
        new() { Distance = size.Distance, FitError = size.FitError };

    public static MisfitSize FromProto(this Proto.MisfitSize size) => new(size.Distance, size.FitError);

    private static Proto.AdvantageSize ToProto(this AdvantageSize size) =>
        new() { FirstWins = size.FirstWins, Distance = size.Distance };

    private static AdvantageSize FromProto(this Proto.AdvantageSize size) => new(size.FirstWins, size.Distance);
}
