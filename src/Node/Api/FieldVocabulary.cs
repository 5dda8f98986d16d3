using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application.Nodes;
using Microsoft.AspNetCore.Http;

namespace DistributedSampler.Node.Api;

/// <summary>Words settings as the fields and parameters of a request.</summary>
/// <param name="offered">The names of the settings that the route takes.</param>
internal sealed class FieldVocabulary(IEnumerable<string> offered) : Vocabulary
{
    private static readonly FieldVocabulary WithoutSettings = new([]);

    private readonly HashSet<string> _offered = [.. offered];

    /// <summary>That of the route which a request took.</summary>
    public static FieldVocabulary Of(HttpContext context) =>
        context.GetEndpoint()?.Metadata.GetMetadata<FieldVocabulary>() ?? WithoutSettings;

    public override bool Offers(Setting setting) => _offered.Contains(setting.Name);

    public override string Spell(Setting setting) =>
        Protocol.FieldName(setting) + (setting.Value is { } value ? $"={SafeText.ForTerminal(value)}" : "");
}
