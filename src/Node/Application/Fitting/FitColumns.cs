using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Formats.Stages;
using DistributedSampler.Node.Application.Options;

namespace DistributedSampler.Node.Application.Fitting;

/// <summary>A feature, and the columns that hold its value for each side.</summary>
internal sealed record FeatureColumn(string Name, string First, string Second);

/// <summary>The optional columns that a fit reads.</summary>
internal sealed record FitColumns
{
    /// <summary>Uploads and pushes take it too, for the leaderboard of their run.</summary>
    public static OptionTable<string?> NeutralTable { get; } =
        new OptionTable<string?>(null).Text(
            FitSetting.NeutralColumn,
            "NAME",
            "The column that is true for games in which no side had the advantage. [default: neutral]",
            (_, name) => name
        );

    public static OptionTable<FitColumns> Table { get; } =
        new OptionTable<FitColumns>(new())
            .Text(
                FitSetting.Feature,
                "NAME=COLUMN_A,COLUMN_B",
                "Control for something that each side has, such as the length of its answer. Repeat it for several.",
                (columns, text) => columns with { Features = [.. columns.Features, ParseFeature(text)] }
            )
            .Repeating()
            .Text(
                FitSetting.Cluster,
                "COLUMN",
                "Widen the errors for rows that share a value in this column, such as the votes of one voter.",
                (columns, name) => columns with { Cluster = name }
            );

    public string? Neutral { get; init; }

    public FeatureColumn[] Features { get; init; } = [];

    public string? Cluster { get; init; }

    /// <summary>The steps of reading that fill them in. A plain fit has none, and pays nothing.</summary>
    public IEnumerable<IRowStage> Stages(LeaderboardOptions options)
    {
        if (options.Advantage)
            yield return new NeutralColumn(Neutral, FitSetting.NeutralColumn);
        if (Cluster is not null)
            yield return new VoterColumn(Cluster, FitSetting.Cluster);
        if (Features.Length == 0)
            yield break;
        string[] names = [.. Features.SelectMany(feature => new[] { feature.First, feature.Second })];
        yield return new FeatureColumns(names, options.FeatureScale);
    }

    private static FeatureColumn ParseFeature(string text)
    {
        var parts = text.Split('=', 2);
        if (parts.Length < 2 || !parts[1].Contains(','))
        {
            var fault = Fault.Usage(
                $"{FitSetting.Feature} is {SafeText.Quote(text)}, and takes a name and a column for each side.",
                $"Write it as in {FitSetting.Feature.To("length=length_a,length_b")}."
            );
            throw fault.ToException();
        }

        var columns = OptionValues.Names(FitSetting.Feature, parts[1], 2, 2);
        return new FeatureColumn(parts[0].Trim(), columns[0], columns[1]);
    }
}
