using DistributedSampler.Contracts;

namespace DistributedSampler.Node.Application.Sampling;

/// <summary>Shows how a run is doing while its samples are written.</summary>
internal interface IRunDisplay
{
    void Show(RunView run);

    /// <summary>Samples are about to be written, perhaps to the same screen.</summary>
    void MakeRoom();

    void Clear();
}
