using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Leaderboards.Advice;
using DistributedSampler.Formats.Containers;
using DistributedSampler.Formats.Layouts;

namespace DistributedSampler.Formats.Stages;

/// <summary>
/// Reads the columns that, by their names, may hold a voter, a category or a feature of each side, so that a plan can
/// test whether they matter. Nobody asked for them, so it never fails, and they still count as ignored.
/// </summary>
internal sealed class SpareColumnStage : IRowStage
{
    public const int MostFeatures = 4;

    private static readonly string[] VoterWords =
    [
        "voter",
        "worker",
        "judge",
        "annotator",
        "rater",
        "user",
        "respondent",
        "participant",
        "subject",
        "observer",
    ];

    private static readonly string[] CategoryWords =
    [
        "category",
        "topic",
        "task",
        "domain",
        "language",
        "surface",
        "genre",
        "condition",
        "map",
        "mode",
    ];

    /// <summary>These follow from the result, or are no amounts.</summary>
    private static readonly string[] NoFeatureWords =
    [
        "score",
        "scores",
        "goals",
        "points",
        "pts",
        "wins",
        "won",
        "result",
        "id",
        "diff",
        "votes",
    ];

    private static readonly (string First, string Second)[] SideWords =
    [
        ("a", "b"),
        ("1", "2"),
        ("left", "right"),
        ("home", "away"),
        ("white", "black"),
        ("first", "second"),
        ("winner", "loser"),
    ];

    private string[] _featureColumns = [];

    public bool NeedsColumns => false;

    /// <summary>What the first header had. Later ones are searched for the same names.</summary>
    public SpareColumns? Found { get; private set; }

    public RowStep? Bind(Table table)
    {
        Found ??= Find(table);
        var values = table.Context.Values;
        values.Voter = RowValues.NoLabel;
        values.Category = RowValues.NoLabel;
        Array.Fill(values.Features, double.NaN);

        int IndexOf(string? name) => Array.IndexOf(table.Header.Names, name);
        var voter = IndexOf(Found.Voter);
        var category = IndexOf(Found.Category);
        var features = Array.ConvertAll(_featureColumns, IndexOf);
        FeatureScale[] scales = [.. Found.Features.Select(feature => feature.Scale)];
        if (voter < 0 && category < 0 && features.Length == 0)
            return null;
        return row =>
        {
            values.Voter = LabelOf(row, voter, values.Voters);
            values.Category = LabelOf(row, category, values.Categories);
            for (var feature = 0; feature < scales.Length; feature++)
            {
                var first = NumberOf(table, row, features[2 * feature], scales[feature]);
                var second = NumberOf(table, row, features[(2 * feature) + 1], scales[feature]);
                values.Features[feature] = FeatureLead.Of(first, second, scales[feature]);
            }

            return true;
        };
    }

    private static int LabelOf(Row row, int column, Labels labels)
    {
        const int MostLabels = 1_000_000;
        if (column < 0 || labels.All.Count >= MostLabels)
            return RowValues.NoLabel;
        return labels.OfCell(row[column]);
    }

    private static double NumberOf(Table table, Row row, int column, FeatureScale scale)
    {
        if (column < 0 || !table.Numbers.TryParse(row[column], out var number))
            return double.NaN;
        return FeatureLead.Allows(number, scale) ? number : double.NaN;
    }

    /// <summary>The name of a feature, if the two columns' names differ only by the words for the sides.</summary>
    private static string? FeatureName(string[] first, string[] second)
    {
        var different = first.Zip(second).Where(words => words.First != words.Second).ToList();
        if (first.Length != second.Length || different is not [var sides] || !SideWords.Contains(sides))
            return null;
        string[] common = [.. first.Where((word, place) => word == second[place])];
        return common.Length == 0 || common.Intersect(NoFeatureWords).Any() ? null : string.Join('_', common);
    }

    private SpareColumns Find(Table table)
    {
        var header = table.Header;
        var unused = header.Columns.Except([.. table.ItemColumns, .. table.ResultColumns]);
        int[] spare = [.. unused.Where(column => !header.IsRepeated(column) && !table.Sample.IsBulky(column))];
        string? Named(string[] words) =>
            spare
                .Where(column => header.Words(column).Where(word => word != "id").TakeLast(1).Intersect(words).Any())
                .Select(column => header.Names[column])
                .FirstOrDefault();

        var features = table.ItemColumns.Length == 2 ? FindFeatures(table, spare) : [];
        return new SpareColumns(features, Named(VoterWords), Named(CategoryWords));
    }

    private List<SpareFeature> FindFeatures(Table table, int[] spare)
    {
        const int MostLookedAt = 200;
        var header = table.Header;
        IEnumerable<double> ValuesOf(int column) =>
            table.Sample.Select(row => NumberOf(table, row, column, FeatureScale.Difference)).Where(double.IsFinite);

        var wordsOf = spare.Take(MostLookedAt).ToDictionary(column => column, header.Words);
        var features = new List<SpareFeature>();
        foreach (var (first, firstWords) in wordsOf)
        {
            foreach (var (second, secondWords) in wordsOf)
            {
                var name = features.Count < MostFeatures ? FeatureName(firstWords, secondWords) : null;
                if (name is null || !ValuesOf(first).Any() || !ValuesOf(second).Any())
                    continue;
                var isSigned = ValuesOf(first).Concat(ValuesOf(second)).Any(value => value < 0);
                var scale = isSigned ? FeatureScale.Difference : FeatureScale.Ratio;
                features.Add(new SpareFeature(name, header.Spell(first, second), scale));
                _featureColumns = [.. _featureColumns, header.Names[first], header.Names[second]];
            }
        }

        return features;
    }
}
