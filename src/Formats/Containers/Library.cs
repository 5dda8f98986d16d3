using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Containers;

internal static class Library
{
    /// <summary>Calls a library that reads a binary format. On a damaged file those throw whatever their code runs into.</summary>
    public static T Call<T>(string format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (BadInputException or OperationCanceledException))
        {
            throw new BadInputException(
                $"the {format} file is damaged, or uses a feature that cannot be read ({SafeText.Quote(error.Message)}). Get a fresh copy, or save it as CSV.",
                error
            );
        }
    }
}
