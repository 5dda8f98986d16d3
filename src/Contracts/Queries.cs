namespace DistributedSampler.Contracts;

/// <summary>Answered with a <see cref="RunView"/>.</summary>
internal sealed record GetRun : IRunRequest;

/// <summary>Answered with <see cref="Learned"/>.</summary>
internal sealed record GetLearned : IRunRequest;

/// <summary>Answered with <see cref="Located"/>, which gives the asker a direct route for a large message.</summary>
internal sealed record Locate : IRunRequest;

/// <summary>Asks a node's worker pool for its <see cref="PoolReport"/>.</summary>
internal sealed record GetPoolReport : IWireMessage;
