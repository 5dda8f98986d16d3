using System.CommandLine;
using System.IO.Enumeration;
using DistributedSampler.Node.Application.Fitting;
using DistributedSampler.Node.Application.Inputs;
using DistributedSampler.Node.Application.Options;

namespace DistributedSampler.Node.Cli.Help;

/// <summary>Sorts a command's options under headings: its common ones, and then the rest by topic.</summary>
internal static class OptionGroups
{
    private const string Common = "Common options";
    private const string Other = "Other options";

    /// <summary>In the order of the page. An option goes under the first topic that has it.</summary>
    private static readonly Topic[] Topics =
    [
        new(
            "Which rows and items",
            [.. NamesOf(InputRequest.SelectionTable.Definitions), .. NamesOf(RowSelection.Table.Definitions)]
        ),
        new("The model and its errors", NamesOf(FitModel.Options)),
        new("The file's format", ["columns", "separator", "decimal", "encoding", "sheet", "orient", "skip-bad-rows"]),
        new("Columns, where they are not found by themselves", NamesOf(ReadingOptionTable.Table.Definitions)),
        new(
            "Tuning, which changes the cost of a draw and never its odds",
            ["method", "workers", "lanes", "block-size", "epsilon", "delta"]
        ),
        new("A cluster", ["listen", "advertise", "join"]),
        new("Access", ["server", "token-file", "ca", "insecure", "tls-*", "https-*"]),
        new("NATS", ["nats", "nats-*"]),
    ];

    public static IEnumerable<(string Title, List<Option> Options)> Of(Command command, string[] common)
    {
        var first = common.Select(name => command.Options.Single(option => option.Name == "--" + name)).ToList();
        var rest = command.Options.Except(first).ToList();
        List<(string Title, List<Option> Options)> groups = [(Common, first)];
        foreach (var topic in Topics)
        {
            groups.Add((topic.Title, rest.FindAll(topic.Has)));
            rest.RemoveAll(topic.Has);
        }

        groups.RemoveAll(group => group.Options.Count == 0);
        groups.Insert(first.Count > 0 ? groups.Count : 0, (first.Count > 0 ? Other : "Options", rest));
        return groups;
    }

    private static string[] NamesOf(IEnumerable<OptionDefinition> options) =>
        [.. options.Select(option => option.Name)];

    /// <param name="Title">Its heading.</param>
    /// <param name="Names">Its options. A star at the end stands for any ending.</param>
    private sealed record Topic(string Title, string[] Names)
    {
        public bool Has(Option option) =>
            Names.Any(name => FileSystemName.MatchesSimpleExpression("--" + name, option.Name));
    }
}
