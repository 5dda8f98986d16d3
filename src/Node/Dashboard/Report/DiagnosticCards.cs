using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application.Reports;
using static DistributedSampler.Node.Application.Planning.Findings;
using static DistributedSampler.Node.Dashboard.Report.Figures;

namespace DistributedSampler.Node.Dashboard.Report;

/// <summary>What a plan says of the same input: whether it follows the model, and what it can give.</summary>
internal sealed class DiagnosticCards(ReportSamples samples, Labels labels)
{
    private const double DoubtLevel = 0.01;
    private const int MostCycles = 2;

    private YieldLimits Limits => samples.Plan.YieldLimits;

    /// <summary>A word, and what it means.</summary>
    public static (string Word, string Meaning) Verdict(ReportSamples samples) =>
        samples.Plan.Model.PValue switch
        {
            _ when samples.BreaksModel => ("Fails", "the data depart from the model"),
            null => ("Untested", "these pairings cannot test it"),
            < DoubtLevel => ("In doubt", "the data may depart from it"),
            _ => ("Passes", "no departure was found"),
        };

    public Html Model()
    {
        var model = samples.Plan.Model;
        var suggestions = samples.Plan.Advice?.Suggestions ?? [];
        return Parts.Card(
            "model",
            "Model check",
            "The model says that each item wins in proportion to one fixed strength.",
            Spread(model),
            samples.Plan.Position is { } position ? Position(position) : null,
            model.PValue is null ? null : WorstPairs(model),
            Html.Join(model.Cycles().Take(MostCycles).Select(Cycle)),
            Html.Join(suggestions.Select(suggestion => Parts.Note(suggestion.Text.In(PageVocabulary.Instance))))
        );
    }

    public Html Plan()
    {
        Html none = $"<p class=\"prose\">No method can give a draw. {Obstacles()}</p>";
        Html forecasts = $"<div>{(Limits.CanSample ? Forecasts() : none)}</div>";
        return Parts.Card(
            "plan",
            "What these comparisons can give",
            "A forecast for one pass over the input.",
            Parts.Pair(forecasts, Remedies())
        );
    }

    /// <summary>Why the comparisons gave few samples, or none.</summary>
    public Html Shortfall()
    {
        if (!Limits.CanSample)
            return $"A winner must have beaten all the others through a chain of wins, and none has. {Obstacles()}";
        return $"Each draw takes a loss of every other item, and {labels.Of(samples.RarestLosers)} lost least often.";
    }

    private static Html Spread(ModelCheck model)
    {
        if (model.PValue is not { } pValue)
            return Parts.Notice("plain", "It cannot be tested.", "That takes cycles of pairs that met more than once.");
        if (pValue >= DoubtLevel)
        {
            var finding = $"They stray no more than chance explains ({Evidence(pValue)}).";
            return Parts.Notice("good", "Win rates fit the model.", finding);
        }

        var title = model.IsClearlyViolated ? "Win rates do not fit the model." : "Win rates may not fit the model.";
        var points = Fixed(100 * model.Misfit, 1);
        var size =
            $"They differ from the fit's by about {points} percentage points beyond chance ({Evidence(pValue)}).";
        return Parts.Notice("warn", title, size);
    }

    private static Html Position(PositionBias position)
    {
        var fact =
            $"The side listed first wins {Percent(position.FirstWins)} of comparisons "
            + $"({Evidence(position.PValue)}, given the strengths).";
        return position.IsClear ? Parts.Notice("warn", "Position matters.", fact) : Parts.Note(fact);
    }

    private static string Record(double wins, double games) => $"{Whole(wins)}–{Whole(games - Math.Round(wins))}";

    private Html Name(int item) => labels.Of(samples.Items[item]);

    private Html Names(int[] items) => labels.Of([.. items.Select(item => samples.Items[item])]);

    private Html WorstPairs(ModelCheck model)
    {
        var matchups = new MatchupCards(labels);
        Html Versus(Matchup pair) => matchups.Versus(samples.Items[pair.First], samples.Items[pair.Second]);
        return Parts.Table<Matchup>(
            model.WorstPairs(),
            Column<Matchup>.OfItems("Pairs that fit worst", Versus),
            new("Record", pair => Record(pair.Wins, pair.Games)),
            new("Expected", pair => Record(Math.Round(pair.Games * pair.Chance), pair.Games), "number quiet")
        );
    }

    private Html Cycle(Matchup[] legs)
    {
        Html Leg(Matchup leg, int index) => $"{(index == 0 ? "" : ", which")} beats {Name(leg.Second)}";
        return Parts.Footnote($"A cycle: {Name(legs[0].First)}{legs.Select(Leg)}.");
    }

    private Html Obstacles() =>
        Html.Join(
            Html.If(Limits.Unlinked.Length > 0, $"No comparisons link {Names(Limits.Unlinked)} to the rest. "),
            Html.If(Limits.Unbeaten.Length > 0, $"The rest never beat {Names(Limits.Unbeaten)}.")
        );

    private Html Forecasts()
    {
        var plan = samples.Plan;
        var count = samples.Run.Count ?? 0;
        Html Method(Forecast forecast) =>
            $"{Words.Of(forecast.Method)}{Html.If(forecast.Method == plan.Best, Parts.Badge("good", "advised"))}";
        string CostOfCount(Forecast forecast) => Rough(Math.Ceiling(forecast.ComparisonsFor(count)));
        var table = Parts.Table<Forecast>(
            plan.Forecasts,
            Column<Forecast>.OfItems("Method", Method),
            new("Cost per draw", forecast => Rough(forecast.ComparisonsPerSample)),
            new("Draws", forecast => Rough(forecast.ExpectedSamples)),
            count > 0 ? new($"Cost of {Whole(count)}", CostOfCount, "number extra") : null
        );
        var note =
            $"Costs are in comparisons. No exact method can average less than the floor of {Rough(Limits.Floor)}, "
            + $"or give more than about {Rough(Limits.MostSamples)} draws. "
            + $"The design's Fiedler value is {Significant(plan.Fiedler)}.";
        return Html.Join(table, Parts.Note(note));
    }

    private Html? Remedies()
    {
        static Html Threshold(Restriction least) =>
            $"<dd>A minimum of {SafeText.Counted(least.MinComparisons, "comparison")} for each item keeps "
            + $"{SafeText.Counted(least.Items, "item")}, and gives about {Rough(least.ExpectedSamples)} draws.</dd>";
        Html NextPair((int First, int Second) pair) => $"<dd>{Name(pair.First)} with {Name(pair.Second)}</dd>";

        var plan = samples.Plan;
        var pairsTitle = Limits.Groups > 1 ? "To link the groups, compare" : "The pairs most worth comparing next";
        Html thresholds =
            $"<div><dt>For more draws, leave out rare items</dt>{plan.Restrictions.Select(Threshold)}</div>";
        Html pairs = $"<div><dt>{pairsTitle}</dt>{plan.NextPairs.Select(NextPair)}</div>";
        var points = Html.Join(
            Html.If(plan.Restrictions.Length > 0, thresholds),
            Html.If(plan.NextPairs.Length > 0, pairs)
        );
        return $"<dl class=\"points stacked\">{points}</dl>";
    }
}
