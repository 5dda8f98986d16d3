using DistributedSampler.Core;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Node.Application.Options;

/// <summary>
/// The options that fill in a <typeparamref name="T"/>. One entry gives an option its flag, its help, its query
/// parameter, its place in the API's schema and its errors.
/// </summary>
/// <param name="defaults">What stands when no option is given.</param>
internal sealed class OptionTable<T>(T defaults)
{
    private readonly List<OptionDefinition> _definitions = [];
    private readonly List<Func<T, string, T>> _setters = [];
    private readonly List<Setting[]> _exclusiveGroups = [];

    public IReadOnlyList<OptionDefinition> Definitions => _definitions;

    /// <exception cref="InvalidInputException">A value is wrong, or two options do not go together.</exception>
    public T Read(GivenOptions given) => Read(given, defaults);

    /// <summary>Adds to what another table has read.</summary>
    public T Read(GivenOptions given, T options)
    {
        for (var index = 0; index < _definitions.Count; index++)
        {
            foreach (var text in given.ValuesOf(_definitions[index].Setting))
                options = _setters[index](options, text);
        }

        foreach (var group in _exclusiveGroups)
        {
            if (Array.FindAll(group, given.Has) is [var first, var second, ..])
                throw Fault.Usage($"{first} and {second} do not go together. Give one of them.").ToException();
        }

        return options;
    }

    public OptionTable<T> Switch(Setting setting, Phrase description, Func<T, bool, T> set) =>
        Add(new OptionDefinition(setting, OptionKind.Switch, "", description), (options, text) =>
            set(options, OptionValues.Switch(setting, text))
        );

    public OptionTable<T> Text(Setting setting, string valueName, Phrase description, Func<T, string, T> set) =>
        Add(new OptionDefinition(setting, OptionKind.Text, valueName, description), set);

    public OptionTable<T> Names(
        Setting setting,
        string valueName,
        Phrase description,
        (int Least, int Most) size,
        Func<T, string[], T> set
    ) =>
        Text(setting, valueName, description, (options, text) =>
            set(options, OptionValues.Names(setting, text, size.Least, size.Most))
        );

    public OptionTable<T> Whole(
        Setting setting,
        Phrase description,
        (long Least, long Most) range,
        Func<T, long, T> set
    ) =>
        Add(new OptionDefinition(setting, OptionKind.Whole, "N", description), (options, text) =>
            set(options, OptionValues.Whole(setting, text, range.Least, range.Most))
        );

    public OptionTable<T> Number(
        Setting setting,
        Phrase description,
        Func<double, bool> isAllowed,
        string allowed,
        Func<T, double, T> set
    ) =>
        Add(new OptionDefinition(setting, OptionKind.Number, "X", description), (options, text) =>
            set(options, OptionValues.Number(setting, text, isAllowed, allowed))
        );

    public OptionTable<T> Word(Setting setting, string[] words, Phrase description, Func<T, string, T> set) =>
        Add(
            new OptionDefinition(setting, OptionKind.Word, string.Join('|', words), description) { Words = words },
            (options, text) => set(options, words[OptionValues.IndexOfWord(setting, text, words)])
        );

    public OptionTable<T> Word<TEnum>(Setting setting, Phrase description, Func<T, TEnum, T> set)
        where TEnum : struct, Enum =>
        Word(setting, OptionValues.WordsOf<TEnum>(), description, (options, word) =>
            set(options, OptionValues.Word<TEnum>(setting, word))
        );

    /// <summary>
    /// Shows only these words of the option before. The others are taken, to be refused with a reason.
    /// </summary>
    public OptionTable<T> Listing(string[] words) =>
        ChangeLast(_definitions[^1] with { Words = words, ValueName = string.Join('|', words) });

    /// <summary>Lets the option before be given several times.</summary>
    public OptionTable<T> Repeating() => ChangeLast(_definitions[^1] with { Repeats = true });

    /// <summary>Keeps the option before from the network: see <see cref="OptionDefinition.IsLocal"/>.</summary>
    public OptionTable<T> Local() => ChangeLast(_definitions[^1] with { IsLocal = true });

    public OptionTable<T> AtMostOneOf(params Setting[] settings)
    {
        _exclusiveGroups.Add(settings);
        return this;
    }

    private OptionTable<T> Add(OptionDefinition definition, Func<T, string, T> set)
    {
        _definitions.Add(definition);
        _setters.Add(set);
        return this;
    }

    private OptionTable<T> ChangeLast(OptionDefinition definition)
    {
        _definitions[^1] = definition;
        return this;
    }
}
