using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats;

/// <summary>One read in progress. It checks what the layouts find, passes it to the sink, and keeps the report.</summary>
internal sealed class ReadContext(string inputName, ReadOptions options, ItemNames names, IComparisonSink sink)
{
    private const int MostWarningsOfAKind = 5;

    private readonly Dictionary<SkipReason, long> _skipped = [];
    private readonly Dictionary<string, int> _warningsByKind = [];
    private readonly List<Fault> _warnings = [];
    private readonly HashSet<int> _distinct = [];
    private readonly IObservationSink? _observer = sink as IObservationSink;
    private string? _understood;
    private double _ties;

    public string InputName { get; } = SafeText.ForTerminal(inputName);

    public ReadOptions Options { get; set; } = options;

    public ItemNames Names { get; } = names;

    /// <summary>The optional columns of the current row.</summary>
    public RowValues Values { get; } = (sink as IObservationSink)?.Values ?? new RowValues();

    public long Rows { get; set; }

    /// <summary>Rows that a stage did not keep.</summary>
    public long Filtered { get; set; }

    /// <summary>Whether the layout itself lists comparisons by their results.</summary>
    public bool IsGroupedByResult { get; private set; }

    /// <summary>Where the reader is, such as "line 7".</summary>
    public Func<string>? Place { get; set; }

    /// <summary>Makes a layout give up the rows that it holds back.</summary>
    public Action? BeforeWait { get; set; }

    public ReadReport Report => new(_understood ?? $"{InputName}: empty", Rows, _ties, _skipped, _warnings) { Filtered = Filtered, IsGroupedByResult = IsGroupedByResult };

    public void Understood(string format, string layout)
    {
        if (_understood is not null)
            return;
        _understood = $"{InputName}: {format}; {layout}";
        Options.Notify?.Invoke(new Fault(_understood));
    }

    /// <summary>Tells the user of a convention that was followed.</summary>
    public void Note(Phrase message, params Phrase[] remedies) =>
        Options.Notify?.Invoke(new Fault(message, remedies) { Place = InputName });

    /// <summary>Warns, unless a few warnings of this kind have been given.</summary>
    public void Warn(string kind, Phrase cause, params Phrase[] remedies) =>
        Warn(kind, new Fault(cause, remedies), MostWarningsOfAKind);

    public void WarnOnce(string kind, Phrase cause, params Phrase[] remedies) =>
        Warn(kind, new Fault(cause, remedies), most: 1);

    /// <summary>Stops the read, or counts the row and goes on if the user asked for that.</summary>
    public void Reject(BadRowException error)
    {
        var fault = error.Fault;
        if (!Options.SkipBadRows)
        {
            Phrase skip = $"To go on past such rows, use {ReadSetting.SkipBadRows}.";
            throw Located(Options.PlainTextOnly ? fault : fault with { Remedies = [.. fault.Remedies, skip] }, error);
        }

        Warn("bad row", $"skipped {Place?.Invoke()}: {fault.Cause}", fault.Remedies);
        Skip(SkipReason.BadRow, 1);
    }

    /// <summary>The error for a fault at the reader's place.</summary>
    public InvalidInputException Located(Fault fault, Exception? cause = null)
    {
        var place = Place is null ? InputName : $"{InputName}, {Place()}";
        return (fault with { Place = place }).ToException(cause);
    }

    public void Flush()
    {
        BeforeWait?.Invoke();
        sink.Flush();
    }

    public void Skip(SkipReason reason, double count)
    {
        var whole = (long)Math.Ceiling(count);
        if (whole == 0)
            return;
        _skipped[reason] = long.CreateSaturating((Int128)_skipped.GetValueOrDefault(reason) + whole);
        sink.Skip(whole);
    }

    public void Pair(int winner, int loser, double count)
    {
        if (winner == loser)
            Skip(SkipReason.SelfComparison, count);
        else if (count > 0)
            sink.AddPair(winner, loser, count);
    }

    /// <summary>A game in which the first took a share of the win: 1, 0, a half for a tie, or a fraction.</summary>
    public void Game(int first, int second, double share, double count, GameTraits traits = GameTraits.None)
    {
        if (first == second)
        {
            Skip(SkipReason.SelfComparison, count);
            return;
        }

        if (share is not (0 or 0.5 or 1))
            RequireFractions($"the outcome {share} is a fraction");
        if (count == 0)
            return;
        if (share == 0.5)
            _ties += count;
        var game = new Game(first, second, share, count, Values.IsNeutral ? traits | GameTraits.Neutral : traits);
        if (_observer is null)
            game.AddTo(sink);
        else
            _observer.AddGame(game);
    }

    /// <summary>A game whose order of sides was set before its result.</summary>
    public void SidedGame(int first, int second, double share, double count)
    {
        Game(first, second, share, count, GameTraits.Sided);
        Options.OnSides?.Invoke(first, second, share, count);
    }

    public void Choice(ReadOnlySpan<int> winnerFirst, double count)
    {
        if (winnerFirst.Length == 2)
            Pair(winnerFirst[0], winnerFirst[1], count);
        else if (IsSet(winnerFirst, count))
            sink.AddChoice(winnerFirst, count);
    }

    /// <summary>A ranking whose <paramref name="places"/> never fall, and are equal for tied items.</summary>
    public void Ranking(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count)
    {
        if (bestFirst.Length == 2)
        {
            Game(bestFirst[0], bestFirst[1], places[0] == places[1] ? 0.5 : 1, count);
        }
        else if (IsSet(bestFirst, count))
        {
            if (!TiedPlaces.Any(places))
            {
                sink.AddRanking(bestFirst, count);
                return;
            }

            WarnOnce(
                "tied ranks",
                "some rankings have tied places. A fit treats a shared place as a tie; sampling uses only the first "
                    + "choice of such a ranking, and none if first place is shared."
            );
            sink.AddTiedRanking(bestFirst, places, count);
        }
    }

    /// <summary>Asked when a ranking leaves items out.</summary>
    public bool UnrankedComeLast()
    {
        if (Options.UnrankedComeLast is null)
            WarnOnce(
                "unranked",
                "items that a ranking leaves out are taken as not shown.",
                $"If they were shown and passed over, as on a ballot, use {ReadSetting.Unranked.To("last")}.",
                $"If they were not, {ReadSetting.Unranked.To("absent")} says so."
            );
        return Options.UnrankedComeLast == true;
    }

    public void RequireFractions(string cause, params Phrase[] remedies)
    {
        if (!Options.AllowFractions)
            throw new BadInputException($"{cause}. {DatasetBuilder.WhyWholeComparisons}", remedies);
    }

    public static void CheckSetSize(int size)
    {
        if (size > Limits.SetSize)
            throw new BadRowException(
                $"a set has more than {Limits.SetSize:N0} items, which is the limit. Split it up."
            );
    }

    /// <summary>Notes that the layout lists comparisons by their results, so that their order is not random.</summary>
    /// <param name="layout">Such as "a win table".</param>
    public void GroupedByResult(string layout)
    {
        if (IsGroupedByResult)
            return;
        IsGroupedByResult = true;
        Options.OnGroupedByResult?.Invoke(layout);
    }

    private void Warn(string kind, Fault fault, int most)
    {
        var earlier = _warningsByKind.GetValueOrDefault(kind);
        if (earlier == most)
            return;
        _warningsByKind[kind] = earlier + 1;
        var warning = fault with { Place = InputName, IsWarning = true };
        _warnings.Add(warning);
        Options.Notify?.Invoke(warning);
    }

    private bool IsSet(ReadOnlySpan<int> members, double count)
    {
        if (members.Length < 2)
        {
            Skip(SkipReason.SingleItem, count);
            return false;
        }

        CheckSetSize(members.Length);
        var repeated = -1;
        foreach (var member in members)
            repeated = _distinct.Add(member) ? repeated : member;

        // Clear() would cost as much as the largest set so far.
        foreach (var member in members)
            _distinct.Remove(member);
        if (repeated >= 0)
            throw new BadRowException(
                $"{SafeText.Quote(Names[repeated])} is in the same set twice. List each item once."
            );
        return count > 0;
    }
}
