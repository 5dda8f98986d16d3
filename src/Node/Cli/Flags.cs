using System.CommandLine;
using System.CommandLine.Parsing;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application.Options;

namespace DistributedSampler.Node.Cli;

/// <summary>Offers options as a command's flags, and gives back what the user typed.</summary>
internal sealed class Flags
{
    private readonly Dictionary<Option, Setting> _settings = [];

    public Flags(Command command, IEnumerable<OptionDefinition> definitions)
    {
        foreach (var definition in definitions)
        {
            var flag = FlagOf(definition);
            flag.Description = definition.Description.In(FlagVocabulary.Instance);
            _settings[flag] = definition.Setting;
            command.Options.Add(flag);
        }
    }

    public GivenOptions Given(ParseResult parsed)
    {
        var given = new List<Setting>();
        foreach (var result in parsed.CommandResult.Children.OfType<OptionResult>())
        {
            if (!result.Implicit && _settings.TryGetValue(result.Option, out var setting))
                given.AddRange(ValuesOf(result).Select(setting.To));
        }

        return new GivenOptions(given);
    }

    private static Option FlagOf(OptionDefinition definition)
    {
        var name = "--" + definition.Name;
        if (definition.Kind == OptionKind.Switch)
            return new Option<bool>(name);
        return definition.Repeats
            ? new Option<string[]>(name) { HelpName = definition.ValueName, Arity = ArgumentArity.OneOrMore }
            : new Option<string>(name) { HelpName = definition.ValueName };
    }

    private static IEnumerable<string> ValuesOf(OptionResult result) =>
        result.Option is Option<bool>
            ? [result.GetValueOrDefault<bool>() ? "true" : "false"]
            : result.Tokens.Select(token => token.Value);
}
