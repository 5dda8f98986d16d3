namespace DistributedSampler.Core.Faults;

/// <summary>The input cannot be read on, even when bad rows are skipped. The reader adds the place.</summary>
/// <param name="fault">Its cause starts in lower case.</param>
/// <param name="innerException">The failure that revealed the problem, if any.</param>
internal sealed class BadInputException(Fault fault, Exception? innerException)
    : Exception(fault.ToString(), innerException)
{
    public BadInputException(Phrase cause, params Phrase[] remedies)
        : this(new Fault(cause, remedies), null) { }

    public BadInputException(Phrase cause, Exception innerException)
        : this(new Fault(cause), innerException) { }

    public Fault Fault => fault;
}
