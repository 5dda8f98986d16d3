using DistributedSampler.Core;

namespace DistributedSampler.Node.Application.Runs;

internal sealed record CaveatBody(string Code, string Text);

/// <param name="Caveats">What is known against the samples; empty when nothing is.</param>
/// <param name="Conditions">What their exactness rests on that no program can prove.</param>
internal sealed record GuaranteeBody(CaveatBody[] Caveats, CaveatBody[] Conditions)
{
    public static GuaranteeBody Of(Guarantee guarantee) =>
        new(BodiesOf(guarantee.Caveats), BodiesOf(guarantee.Conditions));

    private static CaveatBody[] BodiesOf(IEnumerable<Caveat> caveats) =>
        [.. caveats.Select(caveat => new CaveatBody(caveat.Code, caveat.Text))];
}
