using DistributedSampler.Core.Faults;

namespace DistributedSampler.Node.Application.Reports;

/// <summary>Words settings for a report's reader, who has no command line in front of them.</summary>
internal sealed class PageVocabulary : Vocabulary
{
    public static PageVocabulary Instance { get; } = new();

    public override string Spell(Setting setting) =>
        setting.Value is null ? $"the option “{setting.Name}”" : $"the option “{setting.Name} {setting.Value}”";
}
