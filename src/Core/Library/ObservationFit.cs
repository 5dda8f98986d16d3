using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Leaderboards.Terms;
using DistributedSampler.Core.Slices;

namespace DistributedSampler.Core;

/// <summary>Turns the library's observations into the columns that a leaderboard is fitted to.</summary>
internal static class ObservationFit
{
    public static Leaderboard Of(IEnumerable<Observation> all, FitOptions options)
    {
        var board = options.ToLeaderboardOptions();
        var kept = options.Where is null ? all.ToList() : [.. all.Where(options.Where)];
        string NameOf(string item) => options.Aliases?.GetValueOrDefault(item) ?? item;

        string[] names = [.. kept.SelectMany(row => row.Items).Select(NameOf).Distinct().Order(StringComparer.Ordinal)];
        var ids = names.Index().ToDictionary(name => name.Item, name => name.Index);
        var latest = kept.Max(row => row.Date);
        var builder = new ObservationsBuilder(board.Features.Count);
        foreach (var row in kept)
        {
            int[] members = [.. row.Items.Select(item => ids[NameOf(item)])];
            var weight = row.Weight * Decay(row, latest, options.HalfLife);
            if (weight == 0 || (options.Aliases is not null && MeetsItself(members, names)))
                continue;
            Describe(row, weight, board, builder.Values);
            Add(row, members, weight * row.Count, builder);
        }

        return Leaderboard.Of(names, builder.Build(), board);
    }

    private static double Decay(Observation row, DateTimeOffset? latest, TimeSpan? halfLife)
    {
        if (halfLife is null)
            return 1;
        if (row.Date is null)
        {
            var items = SafeText.QuoteSome(row.Items, 2);
            throw new InvalidInputException($"HalfLife needs every date, and a comparison of {items} has none.");
        }

        return Recency.Factor((latest!.Value - row.Date.Value) / halfLife.Value);
    }

    /// <summary>
    /// Under aliases a pair may be one item twice, which says nothing. A larger set has no such meaning.
    /// </summary>
    private static bool MeetsItself(int[] members, string[] names)
    {
        var repeated = members.CountBy(id => id).Where(id => id.Value > 1).ToList();
        if (repeated.Count == 0 || members.Length == 2)
            return repeated.Count > 0;
        var name = SafeText.Quote(names[repeated[0].Key]);
        throw new InvalidInputException($"Under the aliases, {name} appears twice in one set. Keep those names apart.");
    }

    private static void Describe(Observation row, double weight, LeaderboardOptions options, RowValues values)
    {
        values.Weight = weight;
        values.Voter = row.Voter is null ? RowValues.NoLabel : values.Voters.GetOrAdd(row.Voter);
        values.Time = (row.Date - DateTimeOffset.UnixEpoch)?.TotalDays ?? double.NaN;
        foreach (var (index, feature) in options.Features.Index())
            values.Features[index] = LeadOf(row, feature, options.FeatureScale);
    }

    private static double LeadOf(Observation row, string feature, FeatureScale scale)
    {
        if (row.Features is null || !row.Features.TryGetValue(feature, out var sides))
            return double.NaN;
        if (!FeatureLead.Allows(Math.Min(sides.First, sides.Second), scale))
            throw TermFaults.Negative(feature, row.Items).ToException();
        return FeatureLead.Of(sides.First, sides.Second, scale);
    }

    private static void Add(Observation row, int[] members, double count, ObservationsBuilder builder)
    {
        if (row.Kind == ObservationKind.Ranking)
        {
            builder.AddRanking(members, count);
        }
        else if (row.Kind == ObservationKind.Choice)
        {
            builder.AddChoice(members, count);
        }
        else
        {
            var traits = row.IsNeutral ? GameTraits.Sided | GameTraits.Neutral : GameTraits.Sided;
            builder.AddGame(new Game(members[0], members[1], ShareOf(row.Result), count, traits));
        }
    }

    private static double ShareOf(GameResult result) =>
        result switch
        {
            GameResult.FirstWon => 1,
            GameResult.SecondWon => 0,
            _ => Game.Tie,
        };
}
