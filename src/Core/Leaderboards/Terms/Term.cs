namespace DistributedSampler.Core.Leaderboards.Terms;

/// <summary>A fitted value beside the strengths: the advantage, a feature's coefficient or the tie term.</summary>
/// <param name="Name">One of the two names here, or a feature's.</param>
/// <param name="Estimate">In log-odds; for a feature, for each unit of its scale.</param>
internal sealed record Term(string Name, Interval Estimate)
{
    public const string Advantage = "advantage";
    public const string Tie = "tie";
}

/// <summary>How far an item moved because of a term, against the same fit without that term.</summary>
/// <param name="Term">The advantage or a feature.</param>
/// <param name="LogStrength">The rise of its centred log-strength.</param>
/// <param name="Ranks">The places that it rose.</param>
internal sealed record Move(string Term, double LogStrength, int Ranks);
