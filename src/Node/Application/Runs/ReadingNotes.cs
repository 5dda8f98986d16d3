using DistributedSampler.Core.Faults;

namespace DistributedSampler.Node.Application.Runs;

/// <summary>Gathers what a reader says of a request's body, in the words of the front that sent it.</summary>
internal sealed class ReadingNotes(Vocabulary vocabulary)
{
    public List<string> Reading { get; } = [];

    public List<string> Warnings { get; } = [];

    public void Add(Fault notice) => (notice.IsWarning ? Warnings : Reading).Add(notice.In(vocabulary));
}
