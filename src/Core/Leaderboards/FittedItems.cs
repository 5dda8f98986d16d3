using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards.Terms;
using DistributedSampler.Core.Models;

namespace DistributedSampler.Core.Leaderboards;

/// <summary>The items that a fit takes in, and how wins link them.</summary>
internal sealed class FittedItems
{
    private FittedItems(IReadOnlyList<string> names, WinCounts wins)
    {
        Names = names;
        Wins = wins;
        Groups = Components.Connected(wins);
        StrongGroups = Components.Strong(wins);
    }

    public IReadOnlyList<string> Names { get; }

    public WinCounts Wins { get; }

    public int[] Groups { get; }

    public int[] StrongGroups { get; }

    /// <summary>For each id of the input, its id here or −1. Null when all keep theirs.</summary>
    public int[]? NewIds { get; private init; }

    /// <summary>The items outside the core, when only that is taken.</summary>
    public string[] LeftOut { get; private init; } = [];

    /// <param name="names">The items by id. There may be more than the counts know of.</param>
    /// <param name="wins">The wins, with any tie that is used as half a win for each side.</param>
    /// <param name="coreOnly">Takes only the largest strong group.</param>
    public static FittedItems Of(IReadOnlyList<string> names, WinCounts wins, bool coreOnly)
    {
        if (wins.ItemCount < names.Count)
            wins = wins.Merge(WinCounts.OfTable([], 0, names.Count));
        var all = new FittedItems(names, wins);
        return coreOnly && wins.Total > 0 && !Components.IsOne(all.StrongGroups) ? all.Core() : all;
    }

    /// <exception cref="InvalidInputException">The model is one of pairs, and there are larger sets.</exception>
    public static FittedItems Of(IReadOnlyList<string> names, Observations observations, LeaderboardOptions options)
    {
        var counts = new CountsBuilder(options.Ties);
        for (var row = 0; row < observations.Count; row++)
        {
            if (observations.KindOf(row) == ObservationKind.Game)
                observations.GameAt(row).AddTo(counts);
            else if (options.HasTerms && observations.MembersOf(row).Length > 2)
                throw TermFaults.NeedsPairs(options).ToException();
            else
                observations.Replay(row, counts);
        }

        return Of(names, counts.Build(names.Count), options.Core);
    }

    /// <summary>Unless the options give a prior, there is none, or a weak one if no finite maximum exists.</summary>
    public FitterOptions FitterOptionsFor(LeaderboardOptions options) =>
        new()
        {
            Prior = options.Prior ?? (HasFiniteMaximum(options.Phi) ? 0 : Leaderboard.WeakPrior),
            Phi = options.Phi,
        };

    /// <summary>Whether the wins fix every strength with no prior. Under a bound, any link does.</summary>
    public bool HasFiniteMaximum(double? phi) => Components.IsOne(phi is null ? StrongGroups : Groups);

    public int FindAnchor(string anchor)
    {
        // The library's names are not normalized, so two of them may have the same normal form.
        for (var id = 0; id < Names.Count; id++)
        {
            if (Names[id] == anchor)
                return id;
        }

        if (!LeftOut.Contains(ItemNames.Normalize(anchor)))
            return new ItemNames(Names).Require(anchor, FitSetting.Anchor);
        var fault = new Fault(
            $"{FitSetting.Anchor} names {SafeText.Quote(anchor)}, which is outside the core.",
            $"Choose another item, or leave out {FitSetting.Core}."
        );
        throw fault.ToException();
    }

    private FittedItems Core()
    {
        var core = new List<string>();
        var leftOut = new List<string>();
        var newIds = new int[Names.Count];
        for (var id = 0; id < Names.Count; id++)
        {
            var isInCore = StrongGroups[id] == 0;
            newIds[id] = isInCore ? core.Count : -1;
            (isInCore ? core : leftOut).Add(Names[id]);
        }

        if (core.Count < 2)
        {
            var fault = new Fault(
                "There is no core: no chain of wins leads from an item back to itself, "
                    + "so no strength has a finite best value.",
                $"Leave out {FitSetting.Core} to rank the items under a weak prior."
            );
            throw fault.ToException();
        }

        leftOut.Sort(StringComparer.Ordinal);
        return new FittedItems(core, Wins.Restrict(newIds, core.Count)) { NewIds = newIds, LeftOut = [.. leftOut] };
    }
}
