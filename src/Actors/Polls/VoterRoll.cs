namespace DistributedSampler.Actors.Polls;

/// <summary>A poll's voters, numbered from 1 as they join.</summary>
internal sealed class VoterRoll
{
    /// <summary>So many may join at once, and then one in each <see cref="MillisecondsPerVoter"/>.</summary>
    public const int Burst = 5_000;

    private const int MillisecondsPerVoter = 20;

    private readonly Dictionary<string, int> _numbers = [];

    // When those admitted so far would all have joined at the steady rate.
    private long _busyUntil = long.MinValue;

    public int Count => _numbers.Count;

    /// <summary>0 for a voter who has not joined.</summary>
    public int NumberOf(string key) => _numbers.GetValueOrDefault(key);

    public void Add(string key) => _numbers.Add(key, Count + 1);

    /// <summary>Whether the rate allows one more. If so, that one is counted against it.</summary>
    public bool TryAdmit(long now)
    {
        var until = Math.Max(now, _busyUntil) + MillisecondsPerVoter;
        if (until - now > Burst * MillisecondsPerVoter)
            return false;
        _busyUntil = until;
        return true;
    }
}
