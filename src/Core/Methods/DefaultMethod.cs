using DistributedSampler.Core.Data;
using DistributedSampler.Core.Randomness;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Methods;

/// <summary>
/// Chooses a table's method from its design: which sets were shown, and how often. A choice that followed the results
/// would bias the samples, so they are erased first, and the methods are tried on made-up ones.
/// </summary>
internal static class DefaultMethod
{
    /// <summary>
    /// A method that a cut-off can bias must give this many times the samples of one that it cannot, and their square
    /// root besides: the fewer the samples, the more the cut-off matters.
    /// </summary>
    private const double Margin = 1.1;

    /// <summary>With fewer samples in its trial, the cut-off would matter more than the gain.</summary>
    private const int FewestSamples = 4;

    /// <summary>The size of a trial, in mentions of items.</summary>
    private const int TrialMembers = 1 << 18;

    public static Method For(ComparisonTable table, bool keepOrder)
    {
        var usual = MethodCatalog.DefaultFor(pairingsMayFollowResults: keepOrder);
        if (keepOrder || table.Rows.IsPairs)
            return usual;

        var madeUp = WithMadeUpResults(table);
        var rival = MethodCatalog.Listening.First(method =>
            method.Traits() is { UsesOneLoser: false, IsBaseline: false }
        );
        var rivalSamples = Trial(rival, madeUp);
        if (rivalSamples < FewestSamples)
            return usual;

        var usualSamples = Trial(usual, madeUp);
        return rivalSamples > (Margin * usualSamples) + Math.Sqrt(usualSamples) ? rival : usual;
    }

    private static int Trial(Method method, ComparisonTable table) =>
        SequentialRun.OfTable(table, new RunSettings(method, Seed: 0)).Samples().Count();

    /// <summary>The same sets, or an even share of them, with results as among equal items.</summary>
    private static ComparisonTable WithMadeUpResults(ComparisonTable table)
    {
        (WinCounts Sets, bool AreRankings)[] designs =
        [
            (Design(table, rankings: false), false),
            (Design(table, rankings: true), true),
        ];
        var share = Math.Min(1, TrialMembers / designs.Sum(design => design.Sets.Appearances().Sum()));
        var random = Xoshiro.For(0, Purpose.Pilot);
        var rows = new BlockBuilder();
        var isRanking = new List<bool>();
        var due = 0.0;
        foreach (var (sets, areRankings) in designs)
        {
            for (var row = 0; row < sets.Rows.Count; row++)
            {
                for (due += share * sets.Counts[row]; due >= 1; due--)
                {
                    var members = sets.Rows[row].ToArray();
                    random.Shuffle(members.AsSpan());
                    rows.Add(members);
                    isRanking.Add(areRankings);
                }
            }
        }

        return new ComparisonTable(
            table.ItemCount,
            rows.Build(),
            null,
            table.IsRanking is null ? null : [.. isRanking]
        );
    }

    /// <summary>How often each set was shown. Sorting the members and the rows leaves no trace of who won.</summary>
    private static WinCounts Design(ComparisonTable table, bool rankings)
    {
        var sets = new WinCountsBuilder();
        Span<int> buffer = stackalloc int[Math.Min(table.ItemCount, Limits.SetSize)];
        for (var row = 0; row < table.Rows.Count; row++)
        {
            if ((table.IsRanking?[row] ?? false) != rankings)
                continue;
            var members = buffer[..table.Rows[row].Length];
            table.Rows[row].CopyTo(members);
            members.Sort();
            sets.Add(members, table.Repeats?[row] ?? 1);
        }

        return sets.Build(table.ItemCount);
    }
}
