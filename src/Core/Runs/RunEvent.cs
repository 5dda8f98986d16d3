namespace DistributedSampler.Core.Runs;

/// <summary>A fact about a run. Folding its events in order gives its state, with no clock and no randomness.</summary>
internal abstract record RunEvent;

internal sealed record InputGrew(RunInput Input) : RunEvent;

/// <summary>Takes effect from the next epoch. Leaving out an item of the current one cuts its running attempts.</summary>
internal sealed record ItemsChosen(ItemChoice Choice) : RunEvent;

internal sealed record EpochPlanned(Epoch Epoch) : RunEvent;

internal sealed record BlockCut(Cut Cut) : RunEvent;

/// <summary>The result of the oldest block still out.</summary>
internal sealed record BlockCommitted(BlockResult Result) : RunEvent;

internal sealed record RunEnded(RunStatus Status) : RunEvent;
