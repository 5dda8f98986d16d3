using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Methods.Coupling;

/// <summary>Coupling with early rejection and the cheapest weights.</summary>
internal sealed class CftpMethod() : CouplingMethod(isBaseline: false)
{
    public override Method Id => Method.Cftp;

    protected override bool RejectsEarly => true;

    /// <summary>Uniform weights need only be recognised as the best.</summary>
    public override double WarmUpLength(RunSettings settings, WinCounts counts, Tuned tuned) =>
        tuned.SampleCost * (tuned.Gamma == 0 ? 0.25 : 1);
}
