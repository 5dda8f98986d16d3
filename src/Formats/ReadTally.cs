using DistributedSampler.Core.Data;

namespace DistributedSampler.Formats;

/// <summary>Counts what gave no decided comparison.</summary>
internal sealed class ReadTally
{
    private const int LeastSelvesToWarn = 5;

    private readonly Dictionary<SkipReason, long> _skipped = [];

    public IReadOnlyDictionary<SkipReason, long> Skipped => _skipped;

    public double Ties { get; private set; }

    public double BothBad { get; private set; }

    public long SkippedFor(SkipReason reason) => _skipped.GetValueOrDefault(reason);

    public void Skip(SkipReason reason, long count) =>
        _skipped[reason] = long.CreateSaturating((Int128)SkippedFor(reason) + count);

    public void AddTie(in Game tie)
    {
        Ties += tie.Count;
        if ((tie.Traits & GameTraits.BothBad) != 0)
            BothBad += tie.Count;
    }

    /// <summary>Where many rows set an item against itself, some other column tells the two apart.</summary>
    public void WarnOfSelfComparisons(ReadContext context)
    {
        var selves = SkippedFor(SkipReason.SelfComparison);
        if (selves < LeastSelvesToWarn || selves < context.Rows / 10)
            return;
        context.WarnOnce(
            "selves",
            $"{selves:N0} comparisons set an item against itself, "
                + $"so the columns that were read may not tell items apart.",
            "If an item's name takes several columns, join them into one."
        );
    }
}
