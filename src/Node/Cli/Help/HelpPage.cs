using System.CommandLine;
using DistributedSampler.Formats.Writers;

namespace DistributedSampler.Node.Cli.Help;

/// <summary>Lays out one command's help, within the screen's width.</summary>
internal sealed class HelpPage(TextWriter output, int? screenWidth)
{
    private const int WidestPage = 110;
    private const int WidestTerm = 30;
    private const string Indent = "  ";

    private readonly int _width = Math.Min(screenWidth ?? WidestPage, WidestPage);

    public void Write(Command command, string[] common, string[] examples)
    {
        var path = CommandHelp.PathOf(command);
        var hasCommands = command.Subcommands.Count > 0;
        string[] usage = hasCommands ? ["COMMAND ..."] : [.. command.Arguments.Select(TermOf), "[options]"];
        WriteParagraph(command.Description!);
        WriteTitle($"Usage: {path} {string.Join(' ', usage)}");
        WriteEntries(command.Arguments.Select(argument => (argument.Name, argument.Description)));
        if (hasCommands)
        {
            WriteTitle("Commands:");
            WriteEntries(command.Subcommands.Select(each => (each.Name, each.Description)));
        }

        // An example is never broken, so that it can be pasted.
        WriteTitle("Examples:");
        foreach (var example in examples)
            output.WriteLine(Indent + example);

        foreach (var (title, options) in OptionGroups.Of(command, common))
        {
            WriteTitle(title + ":");
            WriteEntries(options.Select(option => (TermOf(option), option.Description)));
        }

        if (hasCommands)
            WriteParagraph($"\n'{path} help COMMAND' lists a command's options.");
    }

    private static string TermOf(Argument argument)
    {
        var name = argument.Arity.MaximumNumberOfValues > 1 ? argument.Name + "..." : argument.Name;
        return argument.Arity.MinimumNumberOfValues == 0 ? $"[{name}]" : name;
    }

    private static string TermOf(Option option) =>
        option.HelpName is { } value ? $"{option.Name} {value}" : option.Name;

    private void WriteParagraph(string text) => WordWrap.Lines(text, _width).ForEach(output.WriteLine);

    private void WriteTitle(string title)
    {
        output.WriteLine();
        output.WriteLine(title);
    }

    private void WriteEntries(IEnumerable<(string Term, string? Meaning)> entries)
    {
        var widestTerm = Math.Min(WidestTerm, _width / 3);
        var lengths = entries.Select(entry => entry.Term.Length).Where(length => length <= widestTerm);
        var margin = Indent.Length + lengths.DefaultIfEmpty(widestTerm).Max() + Indent.Length;
        foreach (var (term, meaning) in entries)
        {
            var start = Indent + term;
            if (term.Length > widestTerm)
            {
                output.WriteLine(start);
                start = "";
            }

            foreach (var line in WordWrap.Lines(meaning ?? "", _width - margin))
            {
                output.WriteLine(start.PadRight(margin) + line);
                start = "";
            }
        }
    }
}
