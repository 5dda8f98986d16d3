namespace DistributedSampler.Core.Methods.Forest;

/// <summary>
/// Which loser of a choice gets its card. With w the winner, x gets it with a chance of s(x, w) / p(w), where s is
/// symmetric and does not depend on who won. The set's heaviest item, its hub, is served first, since walks through a
/// hub are short. For a pair the chance is min(1, p(x)/p(w)).
/// </summary>
internal readonly ref struct SetShares
{
    private readonly int _hub;

    // Each member's weight over the hub's, and their total without the hub.
    private readonly ReadOnlySpan<double> _scaled;
    private readonly double _rest;
    private readonly double _toHub;

    /// <param name="set">The members, in any order.</param>
    /// <param name="weights">p.</param>
    /// <param name="room">For a number for each member.</param>
    public SetShares(ReadOnlySpan<int> set, Weights weights, Span<double> room)
    {
        _hub = HubOf(set, weights.Logs);
        for (var place = 0; place < set.Length; place++)
        {
            var (numerator, denominator) = weights.Odds(set[place], set[_hub]);
            room[place] = numerator / denominator;
            _rest += place == _hub ? 0 : room[place];
        }

        _scaled = room;
        _toHub = 1 / Math.Max(1, _rest);
    }

    /// <summary>The chance that the loser gets the card. Both are given by their places in the set.</summary>
    public double Chance(int winner, int loser)
    {
        if (winner == _hub || loser == _hub)
            return _toHub * _scaled[loser];
        if (_rest <= 1)
            return 0;
        return (1 - _toHub) * _scaled[loser] / (_rest - Math.Min(_scaled[loser], _scaled[winner]));
    }

    /// <summary>A tie goes to the lowest id, never to a place: the places tell who won.</summary>
    private static int HubOf(ReadOnlySpan<int> set, double[] logWeights)
    {
        var hub = 0;
        for (var place = 1; place < set.Length; place++)
        {
            var lead = logWeights[set[place]] - logWeights[set[hub]];
            if (lead > 0 || (lead == 0 && set[place] < set[hub]))
                hub = place;
        }

        return hub;
    }
}
