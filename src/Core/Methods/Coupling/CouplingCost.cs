namespace DistributedSampler.Core.Methods.Coupling;

/// <summary>What a coupling attempt and a sample cost.</summary>
internal static class CouplingCost
{
    /// <param name="model">The walk.</param>
    /// <param name="gamma">The weights are the estimate to this power.</param>
    /// <param name="logWeights">Their logarithms, which are also those of the chances to be accepted.</param>
    /// <param name="rejectsEarly">Whether the items rejected in advance share one label.</param>
    public static Tuned Predict(CostModel model, double gamma, double[] logWeights, bool rejectsEarly)
    {
        var (pi, network) = model.Walk(gamma);
        var hitting = network.Variances(pi);
        var meetingRate = 0.0;
        var accepted = 0.0;
        var fixation = 0.0;
        var slowest = 0.0;
        for (var x = 0; x < pi.Length; x++)
        {
            // In a set, labels also meet when both lose to a third item.
            meetingRate += model.SetSize * pi[x] / hitting[x];
            var acceptance = Math.Exp(logWeights[x]);
            accepted += pi[x] * acceptance;
            fixation += (rejectsEarly ? acceptance : 1) * Fixation(pi[x]);
            slowest = Math.Max(slowest, pi[x] * hitting[x]);
        }

        if (rejectsEarly)
            fixation += Fixation(1 - accepted);

        // The labels drift until one has taken over, and then it must still reach the slowest item.
        var attemptCost = (2 * fixation / meetingRate) + (slowest * (rejectsEarly ? accepted : 1));
        return new Tuned(gamma, logWeights, CostModel.Bounded(attemptCost / accepted), CostModel.Bounded(attemptCost));
    }

    /// <summary>
    /// A label's share of the time to coalesce, in units of twice the meeting time, as in a Wright-Fisher population.
    /// </summary>
    private static double Fixation(double mass) => mass < 1 ? -(1 - mass) * Math.Log(1 - mass) : 0;
}
