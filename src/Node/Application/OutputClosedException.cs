namespace DistributedSampler.Node.Application;

/// <summary>Whoever read the output has gone, as <c>head</c> does. That is no failure.</summary>
internal sealed class OutputClosedException() : IOException("Standard output was closed.");
