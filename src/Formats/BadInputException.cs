namespace DistributedSampler.Formats;

/// <summary>The input cannot be read on, even when bad rows are skipped. The reader adds the place.</summary>
/// <param name="message">The cause, starting in lower case, and the remedy.</param>
/// <param name="innerException">The failure that revealed the problem, if any.</param>
internal sealed class BadInputException(string message, Exception? innerException = null)
    : Exception(message, innerException);
