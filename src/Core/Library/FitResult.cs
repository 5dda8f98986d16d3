using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;

namespace DistributedSampler.Core;

/// <summary>An estimate of the preference distribution. Items drawn from it are not exact samples.</summary>
public sealed class FitResult
{
    private readonly Leaderboard _board;
    private readonly Lazy<Dictionary<string, int>> _places;

    internal FitResult(Leaderboard board)
    {
        _board = board;
        Items = [.. board.Items.Select(standing => new FittedItem(standing))];
        Terms = board.Terms.ToDictionary(term => term.Name, term => new FittedValue(term.Estimate));
        Notes = board.Notes().ConvertAll(note => note.ToString());
        DriftingItems = (board.Drift?.Items ?? []).ToDictionary(item => item.Item, item => item.Change);
        _places = new(() => Items.Index().ToDictionary(line => line.Item.Item, line => line.Index));
    }

    /// <summary>Every item, the best first.</summary>
    public IReadOnlyList<FittedItem> Items { get; }

    /// <summary>Whether the fit reached its maximum. If not, do not trust the values.</summary>
    public bool Converged => _board.Converged;

    /// <summary>
    /// The precision of the normal prior on each log-strength. Unless one was given it is 0, or 0.1 if some item is
    /// unbeaten, winless or unlinked, or a group of items is.
    /// </summary>
    public double Prior => _board.Prior;

    /// <summary>As far as the model has them: "advantage", each feature by its name, and "tie".</summary>
    public IReadOnlyDictionary<string, FittedValue> Terms { get; }

    /// <summary>The items outside the core, when only that was fitted.</summary>
    public IReadOnlyList<string> LeftOut => _board.LeftOut;

    /// <summary>What to know before trusting the fit, in sentences for a user.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>
    /// With <see cref="FitOptions.Drift"/>, the chance of movement this clear if no strength moved. Null if no item
    /// could be tested.
    /// </summary>
    public double? DriftPValue => _board.Drift?.PValue;

    /// <summary>
    /// With <see cref="FitOptions.Drift"/>, the items that clearly moved, each with roughly the change of its
    /// log-strength from its first comparison to its last.
    /// </summary>
    public IReadOnlyDictionary<string, double> DriftingItems { get; }

    /// <summary>How one item fares against another, on neutral ground and with equal features.</summary>
    /// <param name="item">The item whose chances are wanted.</param>
    /// <param name="opponent">The other.</param>
    /// <returns>Its chances.</returns>
    /// <exception cref="InvalidInputException">One of the two is not among <see cref="Items"/>.</exception>
    public WinChances HeadToHead(string item, string opponent) =>
        new(_board.HeadToHead(PlaceOf(item), PlaceOf(opponent)));

    private int PlaceOf(string item) => _places.Value.TryGetValue(item, out var place) ? place : throw NotFitted(item);

    private InvalidInputException NotFitted(string item)
    {
        var suggestion = Spelling.Suggest(item, _places.Value.Keys);
        return new($"{SafeText.Quote(item)} is not among the items that were fitted. {suggestion}".TrimEnd());
    }
}
