using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Guarantees;
using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Core;

/// <summary>The samples that a judge gave, and what they cost.</summary>
public sealed class DrawResult
{
    internal DrawResult(AskRun run, string[] names)
    {
        Samples = Array.ConvertAll(run.TakeDraws(), draw => names[draw.Item]);
        Status = run.Status;
        Shortfall = run.Shortfall?.ToString();
        Seed = run.Settings.Seed;
        Accounts = run.Accounts;
        Lean = run.Answers.Lean;

        var wins = run.Answers.Wins();
        Guarantee = AskingRules.Decide(run.Settings, Status, Lean, MisfitSize.IfClear(wins));
        var pairs = Pair.All(wins.Rows.Members);
        for (var row = 0; row < pairs.Length; row++)
            Answers.Add(names[pairs[row].Winner], names[pairs[row].Loser], (long)wins.Counts[row]);
    }

    /// <summary>The items drawn, in order.</summary>
    public IReadOnlyList<string> Samples { get; }

    /// <summary>Why the run ended.</summary>
    public RunStatus Status { get; }

    /// <summary>If the run stopped short by itself, the cause in words.</summary>
    public string? Shortfall { get; }

    /// <summary>What the samples promise. Look at its caveats before you rely on them.</summary>
    public Guarantee Guarantee { get; }

    /// <summary>The seed that draws them again from the same answers.</summary>
    public long Seed { get; }

    /// <summary>Where the answers went. Ties count as skipped.</summary>
    public Accounts Accounts { get; }

    /// <summary>Null if no answer named a winner.</summary>
    public Lean? Lean { get; }

    /// <summary>The answers that named a winner, to fit. They are spent: do not sample from them again.</summary>
    public Comparisons Answers { get; } = new();
}
