namespace DistributedSampler.Core.Methods.Asking;

/// <summary>
/// Fixes the next epoch from those before it. No choice made here can change the law of a sample, but each changes the
/// questions, so the rules belong to <see cref="AskSettings.Version"/>. Transcripts hold no tuning: whoever could
/// choose it after the fact could try horizons until the same answers gave another winner.
/// </summary>
/// <remarks>
/// The constants come from searches over simulated judges. The count may only cut an epoch short, so that a run whose
/// count is raised keeps its answers.
/// </remarks>
internal static class AskPlanner
{
    /// <summary>Each item starts as if it had drawn so many games against an average one.</summary>
    private const double PriorGames = 4;

    /// <summary>No strength is less than this share of the largest, so that none underflows.</summary>
    private const double WeakestShare = 1e-9;

    public static AskEpoch Plan(AskSettings settings, AskCheckpoint past)
    {
        var drawn = past.Tally.Sum();
        var epoch = past.Last is { } last ? Following(settings, last, past.Tally, drawn) : First(settings, past.Tally);
        var samples = Math.Min(epoch.Samples, settings.SamplesWanted - drawn);
        return epoch with { Samples = settings.Distinct ? Math.Min(samples, DistinctSamples(epoch)) : samples };
    }

    /// <summary>Only a run that finishes a poll's draw starts with some items drawn.</summary>
    private static AskEpoch First(AskSettings settings, long[] tally)
    {
        int[] items = [.. Enumerable.Range(0, settings.ItemCount).Where(item => tally[item] == 0)];
        var n = items.Length;
        return new AskEpoch(
            Number: 0,
            Items: items,
            Strengths: [.. Enumerable.Repeat(1.0, n)],
            Evidence: [.. Enumerable.Repeat(PriorGames, n)],
            Horizon: ((13 * Math.Sqrt(n)) - 16) * settings.QuestionsPerPair,
            HorizonStep: 0.2,
            Samples: 1
        );
    }

    private static AskEpoch Following(AskSettings settings, EndedEpoch last, long[] tally, long drawn)
    {
        var (strengths, evidence) = StrengthUpdate.After(last);
        var items = last.Epoch.Items;
        int[] kept = [.. Enumerable.Range(0, items.Length).Where(i => !settings.Distinct || tally[items[i]] == 0)];
        var largest = kept.Max(i => strengths[i]);
        var scaled = Array.ConvertAll(kept, i => Math.Max(WeakestShare, strengths[i] / largest));
        var horizon = (PairRates.HasFewFavourites(scaled) ? 9 : 6.5) * (Math.Sqrt(kept.Length) - 1);

        // Ties slow every item's cards alike.
        var decidedShare = (last.Wins.Total + 1) / (last.Wins.Total + 1 + last.Ties);
        return new AskEpoch(
            Number: last.Epoch.Number + 1,
            Items: Array.ConvertAll(kept, i => items[i]),
            Strengths: scaled,
            Evidence: Array.ConvertAll(kept, i => evidence[i]),
            Horizon: horizon / decidedShare,
            HorizonStep: settings.Distinct || drawn == 0 ? 0.1 : 0.04,
            Samples: Math.Max(1, 4 * drawn)
        );
    }

    /// <summary>
    /// The clocks of a drawn item fall silent, so an epoch ends before the rest can have slowed by much.
    /// </summary>
    private static long DistinctSamples(AskEpoch epoch)
    {
        var left = epoch.Strengths.Sum() / 3;
        var samples = 0;
        foreach (var strength in epoch.Strengths.OrderDescending())
        {
            samples++;
            left -= strength;
            if (left < 0)
                break;
        }

        return samples;
    }
}
