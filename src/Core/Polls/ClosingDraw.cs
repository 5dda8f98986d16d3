using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Methods.Forest;

namespace DistributedSampler.Core.Polls;

/// <summary>
/// Draws a poll's winners from its votes by the forest method; docs/algorithms.md shows why it is exact. The weights
/// are even, and the tuning looks at no result: an estimate from the same votes would bias the draw.
/// </summary>
internal static class ClosingDraw
{
    /// <summary>The winners in the order drawn. There are fewer than wanted if the votes run out.</summary>
    public static List<int> Of(PollSettings settings, IEnumerable<(Question Question, Verdict Verdict)> votes)
    {
        var n = settings.ItemCount;
        var decided = DecidedOf(votes);
        var dealer = new SeededDealer(settings.Seed.ForestKey, blockStart: 0);
        var kernel = new ForestKernel(new Weights(new double[n]), PatienceFor(n, n), ForestVersion.First);
        kernel.Deal(decided, stopCards: decided.Count, ref dealer);

        List<int> left = [.. Enumerable.Range(0, n)];
        List<int> winners = [];
        while (true)
        {
            var outcome = kernel.Attempt(ref dealer);
            if (outcome == ForestKernel.OutOfCards)
                return winners;
            if (outcome == ForestKernel.Failed)
                continue;

            winners.Add(left[outcome]);
            left.RemoveAt(outcome);
            if (left.Count == 1 && winners.Count < settings.Winners)
                winners.Add(left[0]);
            if (winners.Count == settings.Winners)
                return winners;
            kernel = kernel.Without(outcome, PatienceFor(left.Count, n));
        }
    }

    private static Block DecidedOf(IEnumerable<(Question Question, Verdict Verdict)> votes)
    {
        var decided = new BlockBuilder();
        foreach (var (question, verdict) in votes)
        {
            if (verdict == Verdict.First)
                decided.AddPair(question.First, question.Second);
            else if (verdict == Verdict.Second)
                decided.AddPair(question.Second, question.First);
        }

        return decided.Build();
    }

    /// <summary>
    /// There is a stop card for each vote, so this is about the most steps that the first walk takes. Each winner takes
    /// its votes out of the piles, and leaves the stop cards closer together. The constants come from a search
    /// for the fewest polls that fall short.
    /// </summary>
    private static int PatienceFor(int left, int all)
    {
        var steps = (5 * Math.Sqrt(left)) - 6.5;
        return (int)Math.Ceiling(steps * (all - 1) / (left - 1));
    }
}
