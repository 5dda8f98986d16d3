using System.CommandLine;
using DistributedSampler.Node.Cli;
using DistributedSampler.Node.Cli.Asking;
using DistributedSampler.Node.Cli.Planning;
using DistributedSampler.Node.Cli.Remote;
using DistributedSampler.Node.Cli.Reporting;
using DistributedSampler.Node.Cli.Sampling;
using DistributedSampler.Node.Dashboard;

namespace DistributedSampler.Node.Hosting;

/// <summary>Puts the program's commands together.</summary>
internal static class Commands
{
    public static RootCommand Root() =>
        new("Exact samples and leaderboards from comparisons.")
        {
            new SampleCommand(),
            new AskCommand(),
            new VerifyCommand(),
            new FitCommand(),
            new PlanCommand(),
            new ReportCommand(report => HtmlPage.Report(report).Html),
            new SimulateCommand(),
            new ServeCommand(),
            RunsCommand.Create(),
        };
}
