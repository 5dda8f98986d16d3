namespace DistributedSampler.Core.Polls;

/// <summary>
/// Spreads the questions that finish a draw over the voters, so that the quickest does not decide alone. All have the
/// same share. It grows once all have used it, or once those who have not are evidently away.
/// </summary>
internal sealed class VoterShares
{
    /// <summary>Twice the time in which a voter's open page looks for questions, and a little more.</summary>
    public const long AwayMilliseconds = 5_000;

    private const int Step = 3;

    /// <summary>Bounds what a voter can add to the log by handing questions back.</summary>
    private const int LargestShare = 10_000;

    private readonly Dictionary<int, int> _taken;
    private int _share = Step;
    private long _lastActive;

    /// <param name="voters">Those who voted.</param>
    /// <param name="now">In milliseconds, as everywhere here.</param>
    public VoterShares(IEnumerable<int> voters, long now)
    {
        _taken = voters.ToDictionary(voter => voter, _ => 0);
        _lastActive = now;
    }

    /// <summary>How many more questions a voter who asks now may take.</summary>
    public int RoomFor(int voter, long now)
    {
        var taken = _taken.GetValueOrDefault(voter);
        if (taken < _share)
            _lastActive = now;
        else if (_taken.Values.All(other => other >= _share))
            Grow(Step, now);
        else if (now - _lastActive >= AwayMilliseconds)
            Grow(_share, now);
        return _share - taken;
    }

    public void Take(int voter, long now)
    {
        var taken = _taken[voter] = _taken.GetValueOrDefault(voter) + 1;

        // The share is not stored, so after a failover it follows from what was taken.
        _share = Math.Max(_share, taken);
        _lastActive = now;
    }

    private void Grow(int by, long now)
    {
        _share = Math.Min(LargestShare, _share + by);
        _lastActive = now;
    }
}
