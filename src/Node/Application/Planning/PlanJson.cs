using System.Text.Json;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards.Advice;
using DistributedSampler.Formats.Writers;

namespace DistributedSampler.Node.Application.Planning;

/// <summary>Writes the fields that docs/plan.md lists. A number that is infinite or unknown is null.</summary>
internal sealed class PlanJson(Utf8JsonWriter json, IReadOnlyList<string> names, Vocabulary vocabulary)
{
    public static string Basis(Forecast forecast) => forecast.FromTrials ? "trial" : "model";

    public void Write(Assessment plan, long? count = null)
    {
        json.WriteStartObject();
        WriteLimits(plan.YieldLimits);
        Number("fiedler", plan.Fiedler);
        Number("phi", plan.YieldLimits.Phi());
        json.WriteString("best_method", plan.Best is { } best ? Words.Of(best) : null);
        json.WriteString("default_method", Words.Of(plan.Default));
        json.WriteStartObject("methods");
        foreach (var forecast in plan.Forecasts)
        {
            json.WriteStartObject(Words.Of(forecast.Method));
            Number("comparisons_per_sample", forecast.ComparisonsPerSample);
            Number("expected_samples", forecast.ExpectedSamples);
            Number("learning", forecast.Learning);
            if (count is not null)
                Number("comparisons_for_count", Math.Ceiling(forecast.ComparisonsFor(count.Value)));
            json.WriteString("basis", Basis(forecast));
            json.WriteEndObject();
        }

        json.WriteEndObject();
        Objects("min_comparisons", plan.Restrictions, restriction =>
        {
            Number("value", restriction.MinComparisons);
            Number("items", restriction.Items);
            Number("expected_samples", restriction.ExpectedSamples);
        });
        Objects("next_pairs", plan.NextPairs, pair => Pair(pair.First, pair.Second));
        WriteModel(plan.Model, plan.Misfit, plan.Position, plan.Advice);
        json.WriteEndObject();
    }

    private void WriteLimits(YieldLimits limits)
    {
        Number("items", limits.Counts.ItemCount);
        Number("comparisons", limits.Counts.Total);
        Number("groups", limits.Groups);
        Number("strong_groups", limits.StrongGroups);
        json.WriteBoolean("can_sample", limits.CanSample);
        Names("unlinked", limits.Unlinked);
        Names("unbeaten", limits.Unbeaten);
        Number("floor", limits.Floor);
        Number("most_samples", limits.MostSamples);
        Names("bottlenecks", limits.Bottlenecks.Select(bottleneck => bottleneck.Item));
    }

    private void WriteModel(ModelCheck model, MisfitSize size, PositionBias? position, ModelAdvice? advice)
    {
        json.WriteStartObject("model");
        json.WriteBoolean("violated", model.IsClearlyViolated || position?.IsClear == true);
        Number("p_value", model.PValue);
        Number("misfit", model.Misfit);
        Number("sample_distance", size.Distance);
        Number("fit_error", size.FitError);
        Number("deviance", model.Deviance);
        Number("degrees_of_freedom", model.DegreesOfFreedom);
        Objects("worst_pairs", model.WorstPairs(), pair =>
        {
            Pair(pair.First, pair.Second);
            Number("wins", pair.Wins);
            Number("losses", pair.Losses);
            Number("expected_wins", pair.Games * pair.Chance);
        });
        Objects("cycles", model.Cycles(), cycle => Names("items", cycle.Select(leg => leg.First)));
        if (position is null)
        {
            json.WriteNull("first_position");
        }
        else
        {
            json.WriteStartObject("first_position");
            Number("win_share", position.FirstWins);
            Number("log_odds", position.LogOdds);
            Number("p_value", position.PValue);
            json.WriteEndObject();
        }

        if (advice is not null)
            WriteAdvice(advice);
        json.WriteEndObject();
    }

    private void WriteAdvice(ModelAdvice advice)
    {
        json.WritePropertyName("drift");
        if (advice.Drift is null)
            json.WriteNullValue();
        else
            ((IFields)DriftBody.Of(advice.Drift)).WriteJson(json);
        Objects("suggestions", advice.Suggestions, suggestion =>
        {
            json.WriteString("code", suggestion.Code);
            json.WriteString("text", suggestion.Text.In(vocabulary));
        });
    }

    private void Pair(int first, int second)
    {
        json.WriteString("first", names[first]);
        json.WriteString("second", names[second]);
    }

    private void Number(string name, double? value)
    {
        if (value is { } number && double.IsFinite(number))
            json.WriteNumber(name, number);
        else
            json.WriteNull(name);
    }

    private void Names(string name, IEnumerable<int> items)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
            json.WriteStringValue(names[item]);
        json.WriteEndArray();
    }

    private void Objects<T>(string name, IEnumerable<T> values, Action<T> writeFields)
    {
        json.WriteStartArray(name);
        foreach (var value in values)
        {
            json.WriteStartObject();
            writeFields(value);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
