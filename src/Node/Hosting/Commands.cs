using System.CommandLine;
using DistributedSampler.Node.Cli;
using DistributedSampler.Node.Cli.Asking;
using DistributedSampler.Node.Cli.Planning;
using DistributedSampler.Node.Cli.Remote;
using DistributedSampler.Node.Cli.Reporting;
using DistributedSampler.Node.Cli.Sampling;
using DistributedSampler.Node.Dashboard.Report;

namespace DistributedSampler.Node.Hosting;

/// <summary>Puts the program's commands together.</summary>
internal static class Commands
{
    private static readonly NamedCommand[] All =
    [
        new("fit", () => new FitCommand()),
        new("sample", () => new SampleCommand()),
        new("plan", () => new PlanCommand()),
        new("ask", () => new AskCommand()),
        new("verify", () => new VerifyCommand()),
        new("report", () => new ReportCommand(ReportPage.Render)),
        new("simulate", () => new SimulateCommand()),
        new("serve", () => new ServeCommand()),
        new("runs", RunsCommand.Create),
        new("backup", () => new BackupCommand()),
    ];

    /// <summary>Builds only the command that the arguments name, if any, since each delays the start.</summary>
    public static RootCommand For(string[] args)
    {
        var named = args is [var first, ..] ? Array.Find(All, command => command.Name == first) : null;
        var root = new RootCommand("Leaderboards, and exactly fair draws, from votes on which of two items won.");
        if (args is ["--version"])
            return root;
        foreach (var command in named is null ? All : [named])
            root.Subcommands.Add(command.Create());
        return root.WithExamples(
            "dsampler fit votes.csv",
            "dsampler sample votes.csv --count 3",
            "dsampler ask names.txt",
            "dsampler serve"
        );
    }

    private sealed record NamedCommand(string Name, Func<Command> Create);
}
