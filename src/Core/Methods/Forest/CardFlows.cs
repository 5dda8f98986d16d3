using DistributedSampler.Core.Data;
using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Methods.Forest;

/// <summary>
/// The walk that a design's cards would make under any weights, as an electrical network. It goes by which sets were
/// shown and by the estimate, and takes no notice of who won.
/// </summary>
internal sealed class CardFlows
{
    /// <summary>Past about so many links, each member of a set is linked with only some of the others.</summary>
    private const int EnoughLinks = 1 << 17;

    private readonly Block _sets;
    private readonly double[] _logD;
    private readonly Block _pairs;

    // A link joins two places of a set. Its rate is the share of all comparisons that its winner wins there, scaled up
    // for the links that it stands for.
    private readonly List<(int Set, int Winner, int Loser, double Rate)> _links = [];

    /// <param name="design">How often each set comes up.</param>
    /// <param name="total">Comparisons read to get those, including any of other items.</param>
    /// <param name="logD">The estimate, as logarithms of probabilities.</param>
    public CardFlows(WinCounts design, double total, double[] logD)
    {
        design = CostModel.Linked(design);
        _sets = design.Rows;
        _logD = logD;
        var partners = Math.Max(1, EnoughLinks / _sets.Members.Length);
        for (var set = 0; set < _sets.Count; set++)
            AddLinks(set, design.Counts[set] / Math.Max(1, total), partners);

        var pairs = new BlockBuilder(_links.Count);
        foreach (var (set, winner, loser, _) in _links)
            pairs.AddPair(_sets[set][winner], _sets[set][loser]);
        _pairs = pairs.Build();
    }

    public int LinkCount => _links.Count;

    /// <summary>The walk's law π, and the network whose conductances are its flows per comparison.</summary>
    public (double[] Pi, Laplacian Network) Walk(double[] logWeights)
    {
        var logPi = Vectors.NormalizeLogs([.. _logD.Select((log, item) => log - logWeights[item])]);
        var pi = Array.ConvertAll(logPi, Math.Exp);
        var weights = new Weights(logWeights);
        var room = new double[Math.Min(pi.Length, Limits.SetSize)];
        var flows = new double[_links.Count];
        for (var link = 0; link < flows.Length; )
        {
            var set = _links[link].Set;
            var members = _sets[set];
            var shares = new SetShares(members, weights, room);
            for (; link < flows.Length && _links[link].Set == set; link++)
            {
                var (_, winner, loser, rate) = _links[link];
                flows[link] = pi[members[loser]] * rate * shares.Chance(winner, loser);
            }
        }

        return (pi, new Laplacian(pi.Length, [new Links(_pairs, flows)]));
    }

    /// <summary>Links each member with those that stand some steps on from it, round the set.</summary>
    private void AddLinks(int set, double share, int partners)
    {
        var members = _sets[set];
        if (members.Length == 2)
        {
            _links.Add((set, 0, 1, share / (1 + Math.Exp(_logD[members[1]] - _logD[members[0]]))));
            return;
        }

        var logChances = Vectors.NormalizeLogs(Array.ConvertAll(members.ToArray(), item => _logD[item]));
        var others = members.Length - 1;
        var steps = Math.Min(partners, others);
        for (var winner = 0; winner < members.Length; winner++)
        {
            // The flow is the same both ways, so each way counts for half.
            var rate = share * Math.Exp(logChances[winner]) * others / steps / 2;
            for (var step = 0; step < steps; step++)
                _links.Add((set, winner, (winner + 1 + ((set + step) % others)) % members.Length, rate));
        }
    }
}
