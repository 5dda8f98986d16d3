using DistributedSampler.Core.Faults;

namespace DistributedSampler.Node.Cli;

/// <summary>
/// Keeps notes and warnings until the results are out, so that those come first, and a long table does not push a warning
/// off the screen. Disposing tells them, so none is lost when the command fails or its reader leaves.
/// </summary>
internal sealed class HeldNotices : IDisposable
{
    private readonly Lock _holding = new();
    private List<Fault>? _held = [];

    public void Add(Fault notice)
    {
        lock (_holding)
        {
            if (_held is null)
                FlagVocabulary.Tell(notice);
            else
                _held.Add(notice);
        }
    }

    /// <summary>Tells those that are held, and later ones as they come.</summary>
    public void Release()
    {
        lock (_holding)
        {
            _held?.ForEach(FlagVocabulary.Tell);
            _held = null;
        }
    }

    public void Dispose() => Release();
}
