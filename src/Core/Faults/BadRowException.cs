namespace DistributedSampler.Core.Faults;

/// <summary>One row cannot be used, though later ones may be. The reader adds the place, or skips the row.</summary>
/// <param name="fault">Its cause starts in lower case.</param>
/// <param name="innerException">The failure that revealed the problem, if any.</param>
internal sealed class BadRowException(Fault fault, Exception? innerException)
    : Exception(fault.ToString(), innerException)
{
    public BadRowException(Phrase cause, params Phrase[] remedies)
        : this(new Fault(cause, remedies), null) { }

    public BadRowException(Phrase cause, Exception innerException)
        : this(new Fault(cause), innerException) { }

    public Fault Fault => fault;
}
