namespace DistributedSampler.Core;

/// <summary>Input or settings that cannot be used. The message names the place, the cause and the remedy.</summary>
/// <param name="message">Text fit to show a user as it is.</param>
/// <param name="innerException">The failure that revealed the problem, if any.</param>
public sealed class InvalidInputException(string message, Exception? innerException = null)
    : Exception(message, innerException);
