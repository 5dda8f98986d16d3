namespace DistributedSampler.Core.Faults;

/// <summary>Something that a user can set. Each front spells it in its own way: see <see cref="Vocabulary"/>.</summary>
/// <param name="Name">In lower case with dashes, such as min-comparisons.</param>
/// <param name="Value">What a remedy proposes, as a user would type it; null to name only the setting.</param>
internal sealed record Setting(string Name, string? Value = null)
{
    /// <summary>The same setting with a value.</summary>
    public Setting To(string value) => this with { Value = value };
}
