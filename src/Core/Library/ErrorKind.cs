namespace DistributedSampler.Core;

/// <summary>How standard errors are found.</summary>
public enum ErrorKind
{
    /// <summary>From the curvature of the likelihood. They hold if the model does.</summary>
    Model,

    /// <summary>
    /// From the spread of the comparisons' or clusters' scores. They hold even if the model is wrong.
    /// </summary>
    Sandwich,

    /// <summary>From fitting again to comparisons or clusters drawn with replacement.</summary>
    Bootstrap,
}
