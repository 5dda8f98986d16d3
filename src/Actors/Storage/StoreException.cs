namespace DistributedSampler.Actors.Storage;

/// <summary>A run cannot write for now. Nothing is lost, and it goes on from its last commit when it can.</summary>
/// <param name="message">Text fit to show a user as it is.</param>
/// <param name="innerException">The failure behind it, if any.</param>
internal sealed class StoreException(string message, Exception? innerException = null)
    : IOException(message, innerException)
{
    public static StoreException From(Exception error)
    {
        if (error is StoreException already)
            return already;
        var cause = error.GetBaseException().Message.ReplaceLineEndings(" ").TrimEnd('.');
        return new StoreException($"The store is unavailable: {cause}.", error);
    }
}
