using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using DistributedSampler.Node.Cli.Help;

namespace DistributedSampler.Node.Cli;

/// <summary>Gives a command our help in place of the parser's, which lists all options in one run.</summary>
internal static class CommandHelp
{
    public static T WithExamples<T>(this T command, params string[] examples)
        where T : Command
    {
        ActionOf(command).Examples = examples;
        return command;
    }

    /// <param name="command">The command.</param>
    /// <param name="names">The options that help lists first, in this order and without their dashes.</param>
    public static T WithCommonOptions<T>(this T command, params string[] names)
        where T : Command
    {
        ActionOf(command).Common = names;
        return command;
    }

    /// <summary>Such as "dsampler runs start".</summary>
    public static string PathOf(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{PathOf(parent)} {command.Name}" : command.Name;

    /// <summary>Turns 'help fit' and 'runs help start' into 'fit --help' and 'runs start --help'.</summary>
    public static string[] SpellAsFlag(string[] args) =>
        args switch
        {
            ["help", .. var topic] => [.. topic, "--help"],
            ["runs", "help", .. var topic] => ["runs", .. topic, "--help"],
            _ => args,
        };

    private static ShowHelp ActionOf(Command command)
    {
        var help = command.Options.OfType<HelpOption>().FirstOrDefault();
        if (help is null)
            command.Options.Add(help = new HelpOption());
        help.Recursive = false;
        return (ShowHelp)(help.Action = help.Action as ShowHelp ?? new ShowHelp(command));
    }

    private sealed class ShowHelp(Command command) : SynchronousCommandLineAction
    {
        public string[] Examples { get; set; } = [];

        public string[] Common { get; set; } = [];

        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            using var output = StandardOutput.Open();
            new HelpPage(output, Screen.OutputWidth).Write(command, Common, Examples);
            return ExitCode.Done;
        }
    }
}
