using DistributedSampler.Core.Data;

namespace DistributedSampler.Contracts;

/// <summary>The ties and sides that came with a stretch of a run's input.</summary>
/// <param name="Start">The position of its first comparison.</param>
/// <param name="End">The position after its last. Ties take up no position.</param>
/// <param name="Sides">What came.</param>
internal sealed record SideRange(long Start, long End, NamedSides Sides);
