using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Node.Application.Planning;

/// <summary>Diagnostics as sentences that are safe for a terminal.</summary>
internal static class Findings
{
    public static Phrase Describe(Restriction restriction)
    {
        var setting = SelectionSetting.MinComparisons.To($"{restriction.MinComparisons}");
        var items = SafeText.Counted(restriction.Items, "item");
        return $"{setting} keeps {items}, and gives about {Rough(restriction.ExpectedSamples)} samples by forest.";
    }

    public static string Misfit(ModelCheck model) =>
        $"win rates differ from the fit's by about {100 * model.Misfit:0.#} points beyond chance "
        + $"({PValue(model.PValue!.Value)})";

    /// <summary>Which items keep the comparisons from giving more samples, or any.</summary>
    public static IEnumerable<string> Limits(YieldLimits limits, IReadOnlyList<string> names)
    {
        string Names(int[] items) => SafeText.QuoteSome([.. items.Select(item => names[item])]);

        if (!limits.CanSample)
        {
            yield return "No sample can come: a sample must have beaten every other item through a chain of wins, "
                + "and no item has.";
        }

        if (limits.Unlinked.Length > 0)
            yield return $"No comparisons link {Names(limits.Unlinked)} to the rest.";
        if (limits.Unbeaten.Length > 0)
            yield return $"The rest never beat {Names(limits.Unbeaten)}, so none of the rest can be a sample.";
        if (!limits.CanSample)
            yield break;

        yield return $"No exact method can use fewer than {Rough(limits.Floor)} comparisons a sample (the floor), "
            + $"or give more than about {Rough(limits.MostSamples)} samples.";
        var records = limits.Bottlenecks.Select(item =>
            $"{SafeText.Quote(names[item.Item])} ({item.Losses:N0} of {item.Comparisons:N0})"
        );
        yield return $"Each sample takes a loss of every other item, "
            + $"and these lose least: {string.Join(", ", records)}.";
    }

    public static string PValue(double value) => value < 1e-4 ? "p < 0.0001" : $"p = {value:g2}";

    /// <summary>Three digits at most, since these are predictions.</summary>
    public static string Rough(double value)
    {
        if (!double.IsFinite(value))
            return "out of reach";
        if (value >= 1e12)
            return $"{value:0.0e0}";
        var unit = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(value, 10))) - 2);
        return $"{Math.Round(value / unit) * unit:#,0.#}";
    }
}
