using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Node.Cli;

/// <summary>Finds what a command line lacks or misspells, and offers the nearest command or flag.</summary>
internal static class Mistyping
{
    /// <summary>The message, or null if every word has its place.</summary>
    public static string? Find(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (FindUnknownFlag(parsed) is { } flag)
        {
            var flags = command.Options.Select(option => option.Name);
            return $"There is no option {SafeText.Quote(flag)}. {Spelling.Suggest(flag, flags)}".TrimEnd();
        }

        if (parsed.Action is ParseErrorAction && FindMissingArgument(parsed) is { } missing)
            return $"{missing.Name} is missing: {missing.Description}";
        if (command.Subcommands.Count == 0 || parsed.UnmatchedTokens is not [var word, ..])
            return null;
        var suggestion = NearestCommand(command, word) is { } meant
            ? $" Did you mean '{CommandHelp.PathOf(meant)}'?"
            : "";
        return $"There is no command {SafeText.Quote(word)}.{suggestion}";
    }

    private static Argument? FindMissingArgument(ParseResult parsed) =>
        parsed.CommandResult.Command.Arguments.FirstOrDefault(argument =>
            argument.Arity.MinimumNumberOfValues > 0 && parsed.GetResult(argument) is not { Tokens.Count: > 0 }
        );

    /// <summary>Among a command's own, and theirs too, since 'status' may stand for 'runs status'.</summary>
    private static Command? NearestCommand(Command parent, string word)
    {
        List<Command> known = [.. parent.Subcommands, .. parent.Subcommands.SelectMany(each => each.Subcommands)];
        var name = Spelling.Nearest(word, known.Select(command => command.Name));
        return known.Find(command => command.Name == name);
    }

    /// <summary>The parser takes a flag that it does not know for an argument, if the command has room for one.</summary>
    private static string? FindUnknownFlag(ParseResult parsed)
    {
        var arguments = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(result => result.Tokens);
        var unplaced = arguments.Select(token => token.Value).Concat(parsed.UnmatchedTokens).ToHashSet();
        var hasItems = parsed.CommandResult.Command.Name == "items";
        foreach (var token in parsed.Tokens)
        {
            if (token.Type == TokenType.DoubleDash)
                break;

            // An item may well be called -1.
            var looksLikeFlag = token.Value is ['-', '-', ..] || (token.Value is ['-', _, ..] && !hasItems);
            if (looksLikeFlag && unplaced.Contains(token.Value) && !File.Exists(token.Value))
                return token.Value.Split('=')[0];
        }

        return null;
    }
}
