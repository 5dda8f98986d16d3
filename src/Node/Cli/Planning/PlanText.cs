using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Guarantees;
using DistributedSampler.Core.Leaderboards.Advice;
using DistributedSampler.Formats.Writers;
using DistributedSampler.Node.Application.Planning;
using static DistributedSampler.Node.Application.Planning.Findings;

namespace DistributedSampler.Node.Cli.Planning;

/// <summary>An assessment in words that are safe for a terminal, or as CSV.</summary>
internal sealed class PlanText(IReadOnlyList<string> names, bool verbose)
{
    public static void WriteCsv(TextWriter output, Assessment plan, long? count)
    {
        static string Cell(double value) => double.IsFinite(value) ? $"{value}" : "";

        var neededColumn = count is null ? "" : "comparisons_for_count,";
        output.WriteLine($"method,comparisons_per_sample,expected_samples,learning,{neededColumn}basis");
        foreach (var forecast in plan.Forecasts)
        {
            List<double> figures = [forecast.ComparisonsPerSample, forecast.ExpectedSamples, forecast.Learning];
            if (count is not null)
                figures.Add(Math.Ceiling(forecast.ComparisonsFor(count.Value)));
            var cells = string.Join(',', figures.Select(Cell));
            output.WriteLine($"{Words.Of(forecast.Method)},{cells},{PlanJson.Basis(forecast)}");
        }
    }

    public void Write(TextWriter output, Assessment plan, long? count)
    {
        var limits = plan.YieldLimits;
        foreach (var line in Answer(plan, count))
            WriteWrapped(output, line, indent: "");
        Section(output, "Limits", Limits(limits, names));
        Section(output, "What would help", Help(plan));
        Section(output, "Model", [.. Model(plan.Model, plan.Misfit), .. Position(plan.Position)]);
        Section(output, "Richer fits", Advice(plan.Advice));
        if (!verbose)
            return;

        Section(output, "Design", Design(plan));
        if (limits.CanSample)
        {
            output.WriteLine();
            Table(plan, count).Write(output, Screen.OutputWidth);
        }
    }

    private static IEnumerable<string> Advice(ModelAdvice? advice)
    {
        if (advice?.Drift is { Items: [] } steady)
            yield return steady.ToNote().In(FlagVocabulary.Instance);
        foreach (var suggestion in advice?.Suggestions ?? [])
            yield return suggestion.Text.In(FlagVocabulary.Instance);
    }

    private static void Section(TextWriter output, string title, IEnumerable<string> lines)
    {
        foreach (var (index, line) in lines.Index())
        {
            if (index == 0)
                output.WriteLine("\n" + title);
            WriteWrapped(output, line.TrimStart(), indent: line.StartsWith(' ') ? "    " : "  ");
        }
    }

    private static void WriteWrapped(TextWriter output, string text, string indent)
    {
        foreach (var line in Screen.OutputWidth is { } width ? WordWrap.Lines(text, width - indent.Length) : [text])
            output.WriteLine(indent + line);
    }

    private static TextTable Table(Assessment plan, long? count)
    {
        var neededHeading = count is null ? "" : $"comparisons for {count:N0}>";
        var table = new TextTable(
            "method",
            "comparisons a sample>",
            new("learning>", 2),
            "samples from this input>",
            neededHeading,
            new("basis", 1)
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
                PlanJson.Basis(forecast)
            );
        }

        return table;
    }

    private IEnumerable<string> Answer(Assessment plan, long? count)
    {
        var votes = SafeText.Counted(plan.YieldLimits.Counts.Total, "vote");
        var input = $"{votes} on {SafeText.Counted(names.Count, "item")}";
        if (!plan.YieldLimits.CanSample)
        {
            yield return $"No exact draw can come from {input}.";
            yield break;
        }

        var best = plan.Forecasts.First(forecast => forecast.Method == plan.Best);
        yield return $"Expect about {Rough(best.ExpectedSamples)} exact draws from {input}, "
            + $"at {Rough(best.ComparisonsPerSample)} votes a draw by {Words.Of(best.Method)}.";
        if (best.Method != plan.Default)
        {
            yield return $"Use --method {Words.Of(best.Method)}: "
                + $"it gives more here than {Words.Of(plan.Default)}, the default for this input.";
        }

        if (count > best.ExpectedSamples)
        {
            var missing = (count.Value - best.ExpectedSamples) * best.ComparisonsPerSample;
            yield return $"This input is too small for {SafeText.Counted(count.Value, "draw")}: "
                + $"they take about {Rough(missing)} more votes like these.";
        }
    }

    private static IEnumerable<string> Position(PositionBias? position)
    {
        if (position is null)
            yield break;
        var fact =
            $"The side listed first wins {100 * position.FirstWins:0.#}% of the comparisons "
            + $"({PValue(position.PValue)} given the strengths).";
        var effect = position.LogOdds > 0 ? "advantage" : "handicap";
        var size = Math.Abs(position.LogOdds);
        yield return position.IsClear
            ? $"{fact} The model has no place for this {effect} of about {size:0.00} in log-odds."
            : fact;
    }

    private static string SpreadVerdict(ModelCheck model, double pValue) =>
        pValue < 0.01
            ? $"The comparisons {(model.IsClearlyViolated ? "do not follow" : "may depart from")} the model: {Misfit(model)}."
            : $"The comparisons are consistent with the model ({PValue(pValue)}).";

    private IEnumerable<string> Design(Assessment plan)
    {
        var limits = plan.YieldLimits;
        yield return $"{SafeText.Counted(names.Count, "item")}, {SafeText.Counted(limits.Counts.Total, "comparison")}, "
            + $"{SafeText.Counted(limits.Groups, "linked group")}, "
            + $"{SafeText.Counted(limits.StrongGroups, "group")} of mutual wins.";
        yield return $"Fiedler value {plan.Fiedler:g3}; "
            + $"largest ratio between compared items (phi) {Rough(limits.Phi())}.";
    }

    private IEnumerable<string> Help(Assessment plan)
    {
        foreach (var restriction in plan.Restrictions)
            yield return Describe(restriction).In(FlagVocabulary.Instance);
        var pairs = plan.NextPairs.Select(pair => $"{Name(pair.First)} with {Name(pair.Second)}");
        yield return $"Compare next: {string.Join("; ", pairs)}.";
    }

    private IEnumerable<string> Model(ModelCheck model, MisfitSize size)
    {
        if (model.PValue is not { } pValue)
        {
            yield return "The model cannot be tested: that takes cycles of pairs that met more than once.";
            yield break;
        }

        yield return SpreadVerdict(model, pValue);
        if (model.IsClearlyViolated)
            yield return GuaranteeRules.Describe(size);
        if (verbose)
            yield return $"Deviance {model.Deviance:#,0.#} on {model.DegreesOfFreedom:N0} degrees of freedom.";
        else if (!model.IsClearlyViolated)
            yield break;

        yield return "The pairs that fit worst:";
        foreach (var pair in model.WorstPairs())
        {
            yield return $"  {Name(pair.First)} won {pair.Wins:N0} of {pair.Games:N0} against {Name(pair.Second)}; "
                + $"expected {pair.Games * pair.Chance:#,0.#}.";
        }

        foreach (var cycle in model.Cycles())
        {
            var legs = cycle.Select(leg => $"{Name(leg.Second)} {leg.Wins:N0} to {leg.Losses:N0}");
            yield return $"Cycle: {Name(cycle[0].First)} beats {string.Join(", which beats ", legs)}.";
        }
    }

    private string Name(int item) => SafeText.Quote(names[item]);
}
