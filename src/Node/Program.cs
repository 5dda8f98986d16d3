using System.CommandLine;
using DistributedSampler.Node.Cli;

var root = new RootCommand("Exact samples and leaderboards from comparisons.")
{
    FitCommand.Create(),
    SimulateCommand.Create(),
};

return Entry.Run(root, args);
