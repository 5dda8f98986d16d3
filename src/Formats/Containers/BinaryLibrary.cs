using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Containers;

/// <summary>The libraries that read binary formats. On a damaged file they throw whatever they run into.</summary>
internal static class BinaryLibrary
{
    /// <summary>Calls one, and turns any failure into a fault of the input.</summary>
    public static T Call<T>(string format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (BadInputException or OperationCanceledException))
        {
            var detail = SafeText.Quote(error.Message);
            var fault = new Fault(
                $"the {format} file is damaged, or uses a feature that cannot be read ({detail}).",
                "Get a fresh copy, or save it as CSV."
            );
            throw new BadInputException(fault, error);
        }
    }
}
