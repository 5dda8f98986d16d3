using DistributedSampler.Core.Faults;

namespace DistributedSampler.Core.Runs;

/// <summary>Why some comparisons are not in a run's counts. The numbers go between nodes.</summary>
internal enum Omission
{
    /// <summary>Blocks ended before their comparisons did.</summary>
    Unused = 0,

    CountsAreFull = 1,

    PairsAreThinned = 2,
}

/// <summary>How far a run's counts fall short of the comparisons that it has.</summary>
/// <param name="LeftOut">Comparisons that they lack.</param>
/// <param name="Omission">Why.</param>
/// <param name="SharesSets">Each choice from a set is counted as shares of wins in pairs.</param>
internal sealed record Coverage(long LeftOut, Omission Omission, bool SharesSets)
{
    public static Coverage Whole { get; } = new(0, Omission.Unused, SharesSets: false);

    /// <summary>Whether more than the ends of some blocks is missing.</summary>
    public bool IsCutShort => LeftOut > 0 && Omission != Omission.Unused;

    /// <param name="state">The run, with the counts in question.</param>
    /// <param name="comparisons">How many they would hold if they lacked none.</param>
    public static Coverage Of(RunState state, long comparisons)
    {
        var omission = state switch
        {
            { Condensed.IsThinned: true } => Omission.PairsAreThinned,
            _ when state.HasFullCounts() => Omission.CountsAreFull,
            _ => Omission.Unused,
        };
        return new Coverage(comparisons - (long)Math.Round(state.Counts.Total), omission, state.Condensed?.SetSize > 2);
    }

    /// <summary>What a reader of the estimate must know of this.</summary>
    public IEnumerable<Fault> Notes(long comparisons)
    {
        if (LeftOut > 0)
            yield return new Fault($"This leaves out {LeftOut:N0} of the {comparisons:N0} comparisons. {Reason()}");
        if (SharesSets)
        {
            yield return new Fault(
                "There are too many different sets to keep, so each choice counts as one win, shared among its losers. "
                    + "That favours no item. The standard errors are a little too wide, "
                    + "and an item's comparisons hold only its share of each loss."
            );
        }
    }

    private string Reason() =>
        Omission switch
        {
            Omission.CountsAreFull => "The run stopped counting once it had as many different results as it can keep.",
            Omission.PairsAreThinned =>
                "There are too many different pairs to keep, so the run counts its latest comparisons, "
                    + "and all those of some pairs. These are chosen at random, whoever won, with a few for every item.",
            _ => "They were left over at the ends of the run's blocks, and never read.",
        };
}
