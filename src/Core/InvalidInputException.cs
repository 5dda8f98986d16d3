using DistributedSampler.Core.Faults;

namespace DistributedSampler.Core;

/// <summary>Input or settings that cannot be used. The message names the place, the cause and the remedy.</summary>
public sealed class InvalidInputException : Exception
{
    /// <summary>An error that mentions no setting.</summary>
    /// <param name="message">Text fit to show a user as it is.</param>
    /// <param name="innerException">The failure that revealed the problem, if any.</param>
    public InvalidInputException(string message, Exception? innerException = null)
        : this(new Fault(message), innerException) { }

    internal InvalidInputException(Fault fault, Exception? innerException)
        : base(fault.ToString(), innerException) => Fault = fault;

    internal Fault Fault { get; }
}
