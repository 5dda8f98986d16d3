using System.Globalization;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;

namespace DistributedSampler.Core.Slices;

/// <summary>The leaderboard of the rows that share a category, among the items in those rows.</summary>
/// <param name="Value">The category; empty for the rows that have none.</param>
/// <param name="Board">It has no items if the rows could not be fitted.</param>
/// <param name="Problem">Why they could not, or what of the options was left out.</param>
internal sealed record Slice(string Value, Leaderboard Board, Fault? Problem = null)
{
    public const int MostValues = 1_000;

    /// <summary>What to know before trusting the leaderboard.</summary>
    public List<Fault> Notes() => Problem is null ? Board.Notes() : [Problem, .. Board.Notes()];

    /// <summary>Fits each category by itself. One that cannot be fitted does not stop the others.</summary>
    /// <returns>Numbers in their order, then other values in that of the alphabet.</returns>
    /// <exception cref="InvalidInputException">There are too many categories.</exception>
    public static List<Slice> FitEach(
        IReadOnlyList<string> names,
        Observations observations,
        LeaderboardOptions options
    )
    {
        string ValueOf(int category) => category == RowValues.NoLabel ? "" : observations.CategoryNames[category];

        var rows = Enumerable.Range(0, observations.Count);
        var groups = rows.ToLookup(row => observations.Categories?[row] ?? RowValues.NoLabel);
        if (groups.Count > MostValues)
            throw TooManyValues(groups.Count).ToException();

        var slices = groups.Select(group => Fit(ValueOf(group.Key), names, Take(observations, group), options));
        return
        [
            .. slices
                .OrderBy(slice => NumberIn(slice.Value))
                .ThenBy(slice => slice.Value, StringComparer.OrdinalIgnoreCase)
                .ThenBy(slice => slice.Value, StringComparer.Ordinal),
        ];
    }

    private static Observations Take(Observations observations, IEnumerable<int> rows)
    {
        var builder = new ObservationsBuilder(observations.Features.Count);
        foreach (var row in rows)
            observations.Replay(row, builder);
        return builder.Build() with { VoterNames = observations.VoterNames };
    }

    private static Slice Fit(
        string value,
        IReadOnlyList<string> allNames,
        Observations rows,
        LeaderboardOptions options
    )
    {
        // An item that the rows lack would be unlinked, and bring a prior on all the others.
        var ids = rows.Members.Distinct().Order().ToArray();
        var names = Array.ConvertAll(ids, id => allNames[id]);
        rows = rows with { Members = Array.ConvertAll(rows.Members, id => Array.BinarySearch(ids, id)) };

        options = options with { Drift = false, WarmStart = null };
        Fault? problem = null;
        if (options.Anchor is { } anchor && !names.Contains(ItemNames.Normalize(anchor)))
        {
            options = options with { Anchor = null, AnchorValue = null };
            problem = new Fault($"The anchor {SafeText.Quote(anchor)} is in none of these rows, so they are centred.");
        }

        try
        {
            var board = Leaderboard.Of(names, rows, options);
            return board.Comparisons > 0
                ? new Slice(value, board, problem)
                : Unfitted(
                    value,
                    new Fault("There is nothing to fit: none of these comparisons was decided."),
                    options
                );
        }
        catch (InvalidInputException error)
        {
            return Unfitted(value, error.Fault, options);
        }
    }

    private static Slice Unfitted(string value, Fault why, LeaderboardOptions options)
    {
        var empty = Leaderboard.Of([], WinCounts.Empty, new LeaderboardOptions { Scale = options.Scale });
        return new Slice(value, empty, why with { IsWarning = true });
    }

    private static double NumberIn(string value) =>
        double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : double.PositiveInfinity;

    private static Fault TooManyValues(int count) =>
        new(
            $"{SliceSetting.By} would give {count:N0} leaderboards, and the limit is {MostValues:N0}.",
            "Choose a column with fewer values.",
            $"Or keep some of them with {SliceSetting.Where}."
        );
}
