using DistributedSampler.Core.Faults;

namespace DistributedSampler.Node.Application.Options;

internal enum OptionKind
{
    Switch,
    Text,
    Whole,
    Number,
    Word,
}

/// <summary>What a front needs to offer an option, as a flag or as a field of a request.</summary>
/// <param name="Setting">Its name.</param>
/// <param name="Kind">What its value is.</param>
/// <param name="ValueName">Stands for the value in help, such as N or A,B.</param>
/// <param name="Description">One or two sentences for help and for the API's schema.</param>
internal sealed record OptionDefinition(Setting Setting, OptionKind Kind, string ValueName, Phrase Description)
{
    public string Name => Setting.Name;

    /// <summary>The values of a <see cref="OptionKind.Word"/>.</summary>
    public string[] Words { get; init; } = [];

    public bool Repeats { get; init; }

    /// <summary>It names a file or a store, which a request from the network must never make a node open.</summary>
    public bool IsLocal { get; init; }
}
