using System.CommandLine;
using System.Text.RegularExpressions;
using DistributedSampler.Node.Cli;
using DistributedSampler.Node.Hosting;

namespace DistributedSampler.Node.Tests.Terminal;

public sealed class HelpTests
{
    [Fact]
    public void Every_command_lists_each_option_once_within_the_screen_and_shows_an_example()
    {
        var root = Commands.For([]);
        foreach (var command in root.Subcommands.Concat(root.Subcommands.SelectMany(each => each.Subcommands)))
        {
            string[] path = command.Parents.First() is RootCommand ? [command.Name] : ["runs", command.Name];
            var start = Dsampler.StartInfo(["help", .. path]);
            start.Environment["COLUMNS"] = "72";

            var help = Dsampler.Run(start).Expect(0);

            var listed = Regex.Matches(help.Stdout, @"(?m)^  (--[a-z-]+)").Select(match => match.Groups[1].Value);
            Assert.Equal(command.Options.Select(option => option.Name).Order(), listed.Order());
            Assert.Matches($@"Examples:\n(  .*\n)*  .*dsampler {string.Join(' ', path)}", help.Stdout);
            var withoutExamples = Regex.Replace(help.Stdout, @"Examples:\n(  .*\n)*", "");
            Assert.All(withoutExamples.Split('\n'), line => Assert.InRange(line.Length, 0, 72));
        }
    }

    [Fact]
    public void The_common_options_come_first_and_the_rest_by_topic()
    {
        var help = Dsampler.RunLine("sample --help").Expect(0).Stdout;

        Assert.Equal(help, Dsampler.RunLine("help sample").Stdout);
        Assert.Matches(@"(?s)Common options:\n  --count.*Which rows and items:\n  --items.*Tuning.*--lanes", help);
    }

    [Fact]
    public void Help_may_follow_runs_too() =>
        Assert.Equal(["runs", "push", "--help"], CommandHelp.SpellAsFlag(["runs", "help", "push"]));
}
