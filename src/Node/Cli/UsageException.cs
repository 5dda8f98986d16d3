namespace DistributedSampler.Node.Cli;

/// <summary>A command line that makes no sense, in flags that only a command has.</summary>
/// <param name="message">The cause and the remedy, as whole sentences.</param>
internal sealed class UsageException(string message) : Exception(message);
