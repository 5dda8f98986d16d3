using System.Collections.Immutable;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Contracts;

/// <summary>One entry of the journal. Its events become durable together.</summary>
internal sealed record Commit(ImmutableList<RunEvent> Events) : IWireMessage;

internal sealed record Snapshot(RunState State) : IWireMessage;
