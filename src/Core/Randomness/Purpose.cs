namespace DistributedSampler.Core.Randomness;

/// <summary>What a random stream is for. The numbers decide the samples of every seed, so they never change.</summary>
internal enum Purpose
{
    Simulation = 1,
    Design = 2,
    Shuffle = 3,
    Split = 4,
    Step = 5,
    Acceptance = 6,
    Forest = 7,
    Probe = 8,
    Pilot = 9,
    Fingerprint = 10,
    Thinning = 11,
    Clocks = 20,
    StopTime = 21,
    LearnerRoot = 22,
    Judge = 23,
    Resample = 30,
    PollPairs = 40,
}
