using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Node.Application.Fitting;
using DistributedSampler.Node.Application.Inputs;
using static System.FormattableString;

namespace DistributedSampler.Node.Application.Reports;

/// <summary>Tells a report's reader, who did not see the command, which rows were fitted and how.</summary>
internal static class FitChoices
{
    public static string[] Describe(InputRequest input, FitModel model, Leaderboard board) =>
        [.. OfRows(input), .. OfModel(model, board), .. OfErrors(model, board.Errors)];

    private static IEnumerable<string> OfRows(InputRequest input)
    {
        var rows = input.Rows;
        foreach (var column in rows.Conditions.GroupBy(condition => (condition.Column, condition.IsNegated)))
        {
            var values = string.Join(" or ", column.Select(condition => SafeText.Quote(condition.Value)));
            var verb = column.Key.IsNegated ? "is not" : "is";
            yield return $"Only rows whose {SafeText.Quote(column.Key.Column)} {verb} {values}.";
        }

        if (rows.Dates.Since is { } since)
            yield return $"Only rows from {since} on.";
        if (rows.Dates.Until is { } until)
            yield return $"Only rows up to and including {until}.";
        if (input.Reading.Aliases is { Count: > 0 } aliases)
            yield return $"Names were merged by a list of {SafeText.Counted(aliases.Count, "other spelling")}.";
    }

    private static IEnumerable<string> OfModel(FitModel model, Leaderboard board)
    {
        var options = model.Board;
        if (model.Slices.HalfLife is { } days)
            yield return $"A row's weight halves with every {SafeText.Counted(days, "day")} of its age.";
        if (options.Ties == Ties.Half)
            yield return "A tie is half a win for each side.";
        else if (options.Ties != Ties.Drop)
            yield return $"Ties follow the model of {(options.Ties == Ties.Davidson ? "Davidson" : "Rao and Kupper")}.";
        if (options.Advantage)
            yield return "The first or home side has an advantage, except on neutral ground.";
        foreach (var feature in model.Columns.Features)
            yield return $"The feature {SafeText.Quote(feature.Name)} is {Formula(feature, options.FeatureScale)}.";
        if (options.Core)
            yield return "Only items that all beat each other through chains of wins are fitted.";
        if (options.Prior is { } prior)
            yield return Invariant($"Each log-strength has a normal prior of precision {prior}.");
        if (options.Phi is { } phi)
            yield return Invariant($"Two items that were compared differ by a ratio of at most {phi}.");
        if (board.Anchor is { } anchor)
            yield return $"All values are shifted to anchor {SafeText.Quote(anchor)}.";
    }

    private static IEnumerable<string> OfErrors(FitModel model, ErrorMethod errors)
    {
        if (errors.Kind == ErrorKind.Model)
            yield break;
        var source = errors.Rounds is { } rounds ? SafeText.Counted(rounds, "bootstrap round") : "sandwich errors";
        var clustering = model.Columns.Cluster is { } column ? $", clustered by {SafeText.Quote(column)}" : "";
        yield return $"Intervals come from {source}{clustering}.";
    }

    private static string Formula(FeatureColumn feature, FeatureScale scale)
    {
        var difference = $"{SafeText.Quote(feature.First)} less {SafeText.Quote(feature.Second)}";
        return scale switch
        {
            FeatureScale.Difference => difference,
            FeatureScale.Ratio => $"{difference}, over their sum",
            _ => $"{difference}, over their sum, standardised",
        };
    }
}
