using System.ComponentModel;
using System.Text.Json.Serialization;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application.Nodes;

namespace DistributedSampler.Node.Application.Options;

/// <summary>A piece of a sentence: plain text, or a setting with any value that the sentence gives it.</summary>
internal sealed record AdvicePart(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Text = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Setting = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Value = null
);

internal sealed record Remedy
{
    public required AdvicePart[] Parts { get; init; }

    [Description("The parameters that carry it out, empty for one to leave out. Null if it takes a choice.")]
    public required Dictionary<string, string>? Apply { get; init; }
}

/// <summary>A fault whose settings are still apart from its text, for a page that words and applies them.</summary>
internal sealed record Advice(string? Place, AdvicePart[] Cause, Remedy[] Remedies, bool IsWarning)
{
    private const string LeaveOut = "leave out ";

    /// <param name="fault">Any error, warning or note.</param>
    /// <param name="options">Those that its reader can give. A remedy that needs another is left out.</param>
    public static Advice Of(Fault fault, IReadOnlyList<OptionDefinition> options)
    {
        bool IsOffered(Setting setting) => options.Any(option => option.Name == setting.Name && !option.IsLocal);
        var remedies = fault
            .Remedies.Where(remedy => remedy.Settings.All(IsOffered))
            .Select(remedy => new Remedy { Parts = PartsOf(remedy), Apply = ChangesOf(remedy, options) });
        return new Advice(fault.Place, PartsOf(fault.Cause), [.. remedies], fault.IsWarning);
    }

    private static AdvicePart[] PartsOf(Phrase phrase) => [.. phrase.Parts.Select(PartOf)];

    private static AdvicePart PartOf(object part) =>
        part is Setting setting ? new AdvicePart(null, Protocol.FieldName(setting), setting.Value) : new((string)part);

    private static Dictionary<string, string>? ChangesOf(Phrase remedy, IReadOnlyList<OptionDefinition> options)
    {
        var changes = new Dictionary<string, string>();
        var textBefore = "";
        foreach (var part in remedy.Parts)
        {
            if (part is not Setting setting)
            {
                textBefore = (string)part;
                continue;
            }

            var option = options.First(option => option.Name == setting.Name);
            var isLeftOut = textBefore.EndsWith(LeaveOut, StringComparison.OrdinalIgnoreCase);
            var value = isLeftOut ? "" : ValueOf(setting, option);
            if (value is null || !changes.TryAdd(Protocol.FieldName(setting), value))
                return null;
        }

        return changes.Count > 0 ? changes : null;
    }

    /// <summary>Null if the sentence gives no value, or only the pattern of one.</summary>
    private static string? ValueOf(Setting setting, OptionDefinition option)
    {
        if (option.Kind == OptionKind.Switch)
            return setting.Value ?? "true";
        return setting.Value == option.ValueName ? null : setting.Value;
    }
}
