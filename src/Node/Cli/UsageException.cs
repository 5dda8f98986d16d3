namespace DistributedSampler.Node.Cli;

/// <summary>The command line asks for something that makes no sense, whatever the input holds.</summary>
/// <param name="message">The cause and the remedy, as whole sentences.</param>
internal sealed class UsageException(string message) : Exception(message);
