using DistributedSampler.Core;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Writers;

namespace DistributedSampler.Node.Cli.Planning;

/// <summary>Diagnostics in words, safe for a terminal. Other commands borrow single sentences.</summary>
internal sealed class PlanText(IReadOnlyList<string> names)
{
    public static string Basis(Forecast forecast) => forecast.FromTrials ? "trial" : "model";

    public static void WriteCsv(TextWriter output, Assessment plan, long? count)
    {
        static string Cell(double value) => double.IsFinite(value) ? $"{value}" : "";
        output.WriteLine(
            $"method,comparisons_per_sample,expected_samples,learning,{(count is null ? "" : "comparisons_for_count,")}basis"
        );
        foreach (var forecast in plan.Forecasts)
        {
            var needed = count is null ? "" : Cell(Math.Ceiling(forecast.ComparisonsFor(count.Value))) + ",";
            output.WriteLine(
                $"{Words.Of(forecast.Method)},{Cell(forecast.ComparisonsPerSample)},{Cell(forecast.ExpectedSamples)},{Cell(forecast.Learning)},{needed}{Basis(forecast)}"
            );
        }
    }

    public static string Describe(Restriction restriction) =>
        $"--min-comparisons {restriction.MinComparisons} keeps {SafeText.Counted(restriction.Items, "item")}, and gives about {Rough(restriction.ExpectedSamples)} samples by forest.";

    /// <summary>One sentence if the comparisons clearly do not follow the model, and otherwise null.</summary>
    public static string? Warning(ModelCheck model) =>
        model.IsClearlyViolated
            ? $"The comparisons do not follow the model: win rates differ from the fit's by about {100 * model.Misfit:0.#} points beyond chance ({P(model.PValue!.Value)}), so samples are exact for no single distribution."
            : null;

    public void Write(TextWriter output, Assessment plan, long? count)
    {
        var limits = plan.YieldLimits;
        Section(
            output,
            "Design",
            [
                $"{SafeText.Counted(names.Count, "item")}, {SafeText.Counted(limits.Counts.Total, "comparison")}, {SafeText.Counted(limits.Groups, "linked group")}, {SafeText.Counted(limits.StrongGroups, "group")} of mutual wins.",
                $"Fiedler value {plan.Fiedler:g3}; largest ratio between compared items (phi) {Rough(limits.Phi())}.",
            ]
        );
        if (limits.CanSample)
            Section(output, "Samples", [.. Table(plan, count), .. Verdict(plan, count)]);
        Section(output, "Limits", Limits(limits));
        Section(
            output,
            "What would help",
            [
                .. plan.Restrictions.Select(Describe),
                $"Compare next: {string.Join("; ", plan.NextPairs.Select(pair => $"{Name(pair.First)} with {Name(pair.Second)}"))}.",
            ]
        );
        Section(output, "Model", [.. Model(plan.Model), .. Position(plan.Position)], last: true);
    }

    /// <summary>Which items keep the comparisons from giving more samples, or any.</summary>
    public IEnumerable<string> Limits(YieldLimits limits)
    {
        if (!limits.CanSample)
            yield return "No sample can come: a sample must have beaten every other item through a chain of wins, and no item has.";
        if (limits.Unlinked.Length > 0)
            yield return $"No comparisons link {Names(limits.Unlinked)} to the rest.";
        if (limits.Unbeaten.Length > 0)
            yield return $"The rest never beat {Names(limits.Unbeaten)}, so none of the rest can be a sample.";
        if (!limits.CanSample)
            yield break;

        yield return $"No exact method can use fewer than {Rough(limits.Floor)} comparisons a sample (the floor), or give more than about {Rough(limits.MostSamples)} samples.";
        yield return "Each sample takes a loss of every other item, and these lose least: "
            + string.Join(
                ", ",
                limits.Bottlenecks.Select(item => $"{Name(item.Item)} ({item.Losses:N0} of {item.Comparisons:N0})")
            )
            + ".";
    }

    private static void Section(TextWriter output, string title, IEnumerable<string> lines, bool last = false)
    {
        output.WriteLine(title);
        foreach (var line in lines)
            output.WriteLine("  " + line);
        if (!last)
            output.WriteLine();
    }

    private static string[] Table(Assessment plan, long? count)
    {
        var table = new TextTable(
            "method",
            "comparisons a sample>",
            "learning>",
            "samples from this input>",
            count is null ? "" : $"comparisons for {count:N0}>",
            "basis"
        );
        foreach (var forecast in plan.Forecasts)
        {
            var needed = count is null ? "" : Rough(forecast.ComparisonsFor(count.Value));
            table.Add(
                Words.Of(forecast.Method),
                Rough(forecast.ComparisonsPerSample),
                Rough(Math.Round(forecast.Learning)),
                Rough(forecast.ExpectedSamples),
                needed,
                Basis(forecast)
            );
        }

        using var text = new StringWriter();
        table.Write(text);
        return text.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    private static IEnumerable<string> Verdict(Assessment plan, long? count)
    {
        var best = plan.Forecasts.First(forecast => forecast.Method == plan.Best);
        if (best.Method != Method.Forest)
            yield return $"Use --method {Words.Of(best.Method)}: it gives more here than forest, the default for files.";
        if (count > best.ExpectedSamples)
            yield return $"This input is too small for {SafeText.Counted(count.Value, "sample")}: they take about {Rough((count.Value - best.ExpectedSamples) * best.ComparisonsPerSample)} more comparisons like these.";
    }

    private static IEnumerable<string> Position(PositionBias? position)
    {
        if (position is null)
            yield break;
        yield return $"The side listed first wins {100 * position.FirstWins:0.#}% of the comparisons ({P(position.PValue)} given the strengths)."
            + (
                position.IsClear
                    ? $" The model has no place for this {(position.LogOdds > 0 ? "advantage" : "handicap")} of about {Math.Abs(position.LogOdds):0.00} in log-odds."
                    : ""
            );
    }

    private static string P(double value) => value < 1e-4 ? "p < 0.0001" : $"p = {value:g2}";

    /// <summary>Three digits at most, since these are predictions.</summary>
    public static string Rough(double value)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(value, 10))) - 2);
        return !double.IsFinite(value) ? "out of reach"
            : value >= 1e12 ? $"{value:0.0e0}"
            : $"{Math.Round(value / unit) * unit:#,0.#}";
    }

    private IEnumerable<string> Model(ModelCheck model)
    {
        if (model.PValue is not { } p)
        {
            yield return "The model cannot be tested: that takes cycles of pairs that met more than once.";
            yield break;
        }

        yield return Warning(model)
            ?? (
                p < 0.01
                    ? $"The comparisons may depart from the model: win rates differ from the fit's by about {100 * model.Misfit:0.#} points beyond chance ({P(p)})."
                    : $"The comparisons are consistent with the model ({P(p)})."
            );
        yield return $"Deviance {model.Deviance:#,0.#} on {model.DegreesOfFreedom:N0} degrees of freedom. The pairs that fit worst:";
        foreach (var pair in model.WorstPairs())
            yield return $"  {Name(pair.First)} won {pair.Wins:N0} of {pair.Games:N0} against {Name(pair.Second)}; expected {pair.Games * pair.Chance:#,0.#}.";
        foreach (var cycle in model.Cycles())
            yield return $"Cycle: {Name(cycle[0].First)} beats {string.Join(", which beats ", cycle.Select(leg => $"{Name(leg.Second)} {leg.Wins:N0} to {leg.Losses:N0}"))}.";
    }

    private string Name(int item) => SafeText.Quote(names[item]);

    private string Names(int[] items) => SafeText.QuoteSome([.. items.Select(item => names[item])]);
}
