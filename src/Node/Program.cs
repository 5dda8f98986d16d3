using System.CommandLine;
using DistributedSampler.Node.Cli;

var root = new RootCommand("Exact samples and leaderboards from comparisons.")
{
};

return Entry.Run(root, args);
