using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Node.Application.Judging;

namespace DistributedSampler.Node.Application.Asking;

/// <summary>The user's side of an asking run in this process.</summary>
internal interface IAskDisplay
{
    /// <summary>Tells of something that does not stop the run.</summary>
    void Notify(Fault notice);

    /// <summary>Makes the user the judge.</summary>
    /// <exception cref="InvalidInputException">There is no user to ask.</exception>
    IJudge AskUser();

    /// <summary>Called after every answer, and several times a second while none comes.</summary>
    void Show(AskRun run);

    /// <summary>Draws are about to be written, perhaps to the same screen.</summary>
    void MakeRoom();
}
