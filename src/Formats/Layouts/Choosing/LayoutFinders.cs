using DistributedSampler.Formats.Layouts.Pairs;
using DistributedSampler.Formats.Layouts.Sets;
using DistributedSampler.Formats.Layouts.WinTables;

namespace DistributedSampler.Formats.Layouts.Choosing;

/// <summary>Proposes the readings of one kind. With no rows to go by, it proposes those that the names allow.</summary>
internal delegate IEnumerable<Candidate> LayoutFinder(Table table);

/// <summary>Every kind of reading, those whose names leave the least doubt first. A new layout is added here.</summary>
internal static class LayoutFinders
{
    private const int MostOfAKind = 16;

    /// <summary>The kinds that no name gives away. They never take over from one that the names call for.</summary>
    public static readonly LayoutFinder[] ByRowsAlone = [WinTableFinder.Find, RankPerItemFinder.Find];

    private static readonly LayoutFinder[] Sides =
    [
        PairLayoutFinder.FindFamiliarSides,
        PairLayoutFinder.FindUnfamiliarSides,
        PairLayoutFinder.FindLooseSides,
    ];

    private static readonly LayoutFinder[] All =
    [
        SetLayoutFinder.FindListed,
        PairLayoutFinder.FindWinnerAndLoser,
        PairLayoutFinder.FindFamiliarSides,
        LongLayoutFinder.Find,
        PairLayoutFinder.FindUnfamiliarSides,
        SetLayoutFinder.FindWholeSet,
        RankingLayoutFinder.FindItemsAndRanks,
        SetLayoutFinder.FindLoose,
        RankingLayoutFinder.FindPlaces,
        PairLayoutFinder.FindLooseWinnerAndLoser,
        AvailabilityLayout.Find,
        PairLayoutFinder.FindLooseSides,
        LongLayoutFinder.FindLoose,
        RankingLayoutFinder.FindLoosePlaces,
        .. ByRowsAlone,
    ];

    /// <summary>The kinds that the user's settings leave open. None if a column that they name is missing.</summary>
    public static LayoutFinder[] For(Table table)
    {
        var chosen = table.Options.Columns;
        if (chosen.All.Any(name => table.Header.Named(name) is null))
            return [];
        return chosen switch
        {
            { Items: not null } or { Ranks: not null } => [SetLayoutFinder.FindNamed],
            { Item: not null } or { Id: not null } => [LongLayoutFinder.Find, LongLayoutFinder.FindLoose],
            { Rank: not null } =>
            [
                LongLayoutFinder.Find,
                LongLayoutFinder.FindLoose,
                RankingLayoutFinder.FindLoosePlaces,
            ],
            { Sides: not null } or { Scores: not null } or { Wins: not null } or { Margin: not null } => Sides,
            { Loser: not null } => [PairLayoutFinder.FindWinnerAndLoser],
            { Outcome: not null } => [.. Sides, PairLayoutFinder.FindWinnerAndLoser],
            _ => All,
        };
    }

    /// <summary>The readings of one kind that use every column that the user named for a part in them.</summary>
    public static List<Candidate> Propose(LayoutFinder finder, Table table)
    {
        var named = table.Header.Named(table.Options.Columns.OfLayout.ToList()) ?? [];
        bool IsWanted(Candidate candidate)
        {
            var columns = candidate.Make(table).Columns;
            return named.All(columns.Contains) && columns.Distinct().Count() == columns.Length;
        }

        return [.. finder(table).Where(IsWanted).Take(MostOfAKind).OrderBy(candidate => candidate.Rank)];
    }

    public static Candidate? FirstFor(Table table) =>
        For(table).SelectMany(finder => Propose(finder, table)).FirstOrDefault();
}
