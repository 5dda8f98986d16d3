namespace DistributedSampler.Core.Faults;

/// <summary>How one front names settings, and which of them its user can reach.</summary>
internal abstract class Vocabulary
{
    /// <summary>Names settings as the properties of the library's options do.</summary>
    public static Vocabulary Library { get; } = new PropertyNames();

    /// <summary>For input that comes with no settings, such as a feed's messages.</summary>
    public static Vocabulary None { get; } = new NoSettings();

    public virtual bool Offers(Setting setting) => true;

    /// <summary>The setting's name, with its value if it has one.</summary>
    public abstract string Spell(Setting setting);

    private sealed class NoSettings : Vocabulary
    {
        public override bool Offers(Setting setting) => false;

        public override string Spell(Setting setting) => setting.Name.Replace('-', ' ');
    }

    private sealed class PropertyNames : Vocabulary
    {
        public override string Spell(Setting setting)
        {
            var words = setting.Name.Split('-').Select(word => char.ToUpperInvariant(word[0]) + word[1..]);
            var property = string.Concat(words);
            return setting.Value is null ? property : $"{property} = {SafeText.ForTerminal(setting.Value)}";
        }
    }
}
