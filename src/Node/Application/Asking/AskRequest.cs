using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Node.Application.Judging;
using DistributedSampler.Node.Application.Options;

namespace DistributedSampler.Node.Application.Asking;

/// <summary>What to ask about in this process, of whom, and where to keep the answers.</summary>
/// <param name="Items">A file, a folder or a simulation.</param>
/// <param name="Draw">The settings of the draws.</param>
/// <param name="Judge">Who answers.</param>
/// <param name="Files">Where the answers go.</param>
internal sealed record AskRequest(string Items, AskOptions Draw, JudgeOptions Judge, AskFiles Files)
{
    public static IReadOnlyList<OptionDefinition> Options { get; } =
    [.. JudgeOptions.Table.Definitions, .. AskOptions.Table.Definitions, .. AskFiles.Table.Definitions];

    /// <summary>A simulation brings its own judge, unless another is named.</summary>
    public bool HasSimulatedJudge => SimulationSpec.IsSpec(Items) && Judge.Command is null;

    public static AskRequest From(string items, GivenOptions given)
    {
        var files = AskFiles.Table.Read(given);
        if (
            files is { Log: [_, ..] log, Transcript: [_, ..] transcript }
            && Path.GetFullPath(log) == Path.GetFullPath(transcript)
        )
            throw Fault.Usage($"{AskFileSetting.Log} and {AskFileSetting.Transcript} need a file each.").ToException();
        return new AskRequest(items, AskOptions.Table.Read(given), JudgeOptions.Table.Read(given), files);
    }
}

internal static class AskFileSetting
{
    public static readonly Setting Log = new("log");
    public static readonly Setting Transcript = new("transcript");
}

internal sealed record AskFiles(string? Log = null, string? State = null, string? Transcript = null)
{
    public static OptionTable<AskFiles> Table { get; } =
        new OptionTable<AskFiles>(new())
            .Text(
                AskFileSetting.Log,
                "FILE",
                "Adds each answer, as it comes, to this CSV or .jsonl file, which 'dsampler fit' reads.",
                (files, path) => files with { Log = path }
            )
            .Local()
            .Text(
                RunSetting.State,
                "STORE",
                "A folder or postgres:// URL that keeps the answers, so that the same command resumes the run.",
                (files, store) => files with { State = store }
            )
            .Local()
            .Text(
                AskFileSetting.Transcript,
                "FILE",
                "Writes all that 'dsampler verify' needs to repeat the draws.",
                (files, path) => files with { Transcript = path }
            )
            .Local();
}
