using System.CommandLine;
using DistributedSampler.Node.Cli;
using DistributedSampler.Node.Cli.Planning;
using DistributedSampler.Node.Cli.Remote;
using DistributedSampler.Node.Cli.Sampling;
using DistributedSampler.Node.Dashboard;
using DistributedSampler.Node.Hosting;

var root = new RootCommand("Exact samples and leaderboards from comparisons.")
{
    new SampleCommand(),
    FitCommand.Create(),
    new PlanCommand(),
    new ReportCommand(),
    SimulateCommand.Create(),
    new ServeCommand(),
    RunsCommand.Create(),
};

return Entry.Run(root, args);

/// <summary>Without this, ASP.NET Core's generator would make the class public.</summary>
internal static partial class Program;
