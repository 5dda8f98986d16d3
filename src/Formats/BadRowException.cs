namespace DistributedSampler.Formats;

/// <summary>One row cannot be used, though the rows after it may be. The reader adds the place, or skips the row.</summary>
/// <param name="message">The cause, starting in lower case, and the remedy.</param>
/// <param name="innerException">The failure that revealed the problem, if any.</param>
internal sealed class BadRowException(string message, Exception? innerException = null)
    : Exception(message, innerException);
