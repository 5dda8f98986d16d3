using DistributedSampler.Core.Data;

namespace DistributedSampler.Node.Application.Runs;

/// <summary>An upload is stored expanded, so it is refused as soon as it stands for too much.</summary>
internal sealed class UploadLimit(IComparisonSink sink) : IComparisonSink
{
    private const long MostComparisons = 10_000_000;

    /// <summary>Bounds the memory, and the store's one transaction, where sets and rankings are large.</summary>
    private const long MostMentions = 4 * MostComparisons;

    private double _comparisons;
    private double _mentions;

    public void AddPair(int winner, int loser, double count) => sink.AddPair(winner, loser, Take(count, 2));

    public void AddChoice(ReadOnlySpan<int> winnerFirst, double count) =>
        sink.AddChoice(winnerFirst, Take(count, winnerFirst.Length));

    public void AddRanking(ReadOnlySpan<int> bestFirst, double count) =>
        sink.AddRanking(bestFirst, Take(count, bestFirst.Length * (bestFirst.Length + 1.0) / 2));

    public void AddTiedRanking(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count) =>
        sink.AddTiedRanking(bestFirst, places, Take(count, bestFirst.Length));

    public void AddTie(int first, int second, double count)
    {
        Take(1, 2);
        sink.AddTie(first, second, count);
    }

    public void Skip(long count) => sink.Skip(count);

    public void Flush() => sink.Flush();

    private double Take(double count, double mentions)
    {
        _comparisons += Math.Max(1, count);
        _mentions += Math.Max(1, count) * mentions;
        if (_comparisons <= MostComparisons && _mentions <= MostMentions)
            return count;
        throw new RejectedException(
            Rejection.TooLarge,
            $"The file stands for more than {MostComparisons:N0} comparisons or {MostMentions:N0} item mentions, "
                + $"which is the limit for an upload.",
            "Use 'dsampler sample' on it."
        );
    }
}
