using DistributedSampler.Core.Faults;

namespace DistributedSampler.Node.Application.Options;

/// <summary>The options that a user gave, as text and in their order, whichever front took them.</summary>
/// <param name="All">Each with its value. That of a switch is true or false.</param>
internal sealed record GivenOptions(IReadOnlyList<Setting> All)
{
    public bool Has(Setting setting) => ValuesOf(setting).Any();

    public IEnumerable<string> ValuesOf(Setting setting) =>
        All.Where(given => given.Name == setting.Name).Select(given => given.Value!);

    public GivenOptions Among(IEnumerable<OptionDefinition> definitions)
    {
        var names = definitions.Select(definition => definition.Name).ToHashSet();
        return new GivenOptions([.. All.Where(given => names.Contains(given.Name))]);
    }
}
