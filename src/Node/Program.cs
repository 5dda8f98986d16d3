using System.CommandLine;

return new RootCommand("Exact samples and leaderboards from comparisons.").Parse(args).Invoke();
