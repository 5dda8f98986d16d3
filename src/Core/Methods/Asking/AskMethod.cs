using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Methods.Asking;

/// <summary>Cycle popping in continuous time, on pairs of its own choosing. <see cref="AskRun"/> runs it.</summary>
internal sealed class AskMethod : IMethod
{
    public Method Id => Method.Ask;

    public MethodTraits Traits { get; } = new() { Asks = true };

    public Fault? FindProblem(RunSettings settings) =>
        Fault.Usage(
            "The ask method puts its own questions to a judge, so it cannot sample from comparisons that are given.",
            $"Leave out {RunSetting.Method} to sample from these.",
            "To draw with a judge, use the command 'dsampler ask ITEMS', a run whose source is 'ask', "
                + "or the library's Judge class."
        );
}
