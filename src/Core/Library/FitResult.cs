using DistributedSampler.Core.Data;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Models;

namespace DistributedSampler.Core;

/// <summary>An estimate of the preference distribution. Items drawn from it are not exact samples.</summary>
public sealed class FitResult
{
    /// <summary>A standard deviation of 3.2 in log-strength, as in the leaderboards of the command.</summary>
    private const double WeakPrior = 0.1;

    internal FitResult(string[] items, WinCounts counts)
    {
        if (items.Length == 0)
            return;

        Prior = Components.Strong(counts).AsSpan().ContainsAnyExcept(0) ? WeakPrior : 0;
        var estimate = Fitter.Fit(counts, new FitterOptions { Prior = Prior });
        var (errors, probabilities) = (
            StandardErrors.Of(counts, estimate.LogStrengths, Prior).Values,
            estimate.Probabilities()
        );
        Items =
        [
            .. items
                .Select((item, id) => new FittedItem(item, estimate.LogStrengths[id], errors[id], probabilities[id]))
                .OrderByDescending(item => item.LogStrength),
        ];
        Converged = estimate.Converged;
    }

    /// <summary>Every item, the best first.</summary>
    public IReadOnlyList<FittedItem> Items { get; } = [];

    /// <summary>Whether the fit reached its maximum. If not, do not trust the values.</summary>
    public bool Converged { get; } = true;

    /// <summary>The precision of the normal prior on each log-strength: 0, unless some item is unbeaten, winless or unlinked, or a group of items is.</summary>
    public double Prior { get; }
}

/// <summary>One item of a <see cref="FitResult"/>.</summary>
public sealed class FittedItem
{
    internal FittedItem(string item, double logStrength, double standardError, double probability) =>
        (Item, LogStrength, StandardError, Probability) = (item, logStrength, standardError, probability);

    /// <summary>Its name.</summary>
    public string Item { get; }

    /// <summary>The natural logarithm of its strength, centred on zero over the items.</summary>
    public double LogStrength { get; }

    /// <summary>The standard error of <see cref="LogStrength"/>. Past 3,000 items it is approximate.</summary>
    public double StandardError { get; }

    /// <summary>The estimated chance that it is chosen from all the items.</summary>
    public double Probability { get; }
}
