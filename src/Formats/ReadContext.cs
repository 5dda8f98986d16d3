using System.Runtime.CompilerServices;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Bulk;
using DistributedSampler.Formats.Layouts.Checks;

namespace DistributedSampler.Formats;

/// <summary>
/// One read in progress. It checks what the layouts find, passes it to the sink, and keeps the report.
/// </summary>
internal sealed class ReadContext
{
    private const int MostWarningsOfAKind = 5;

    private readonly IComparisonSink _sink;
    private readonly IObservationSink? _observer;
    private readonly HashSet<int> _distinct = [];
    private bool _hasExample;
    private string? _examplePlace;
    private bool _isGroupedByResult;
    private bool _sawUnrankedTie;

    public ReadContext(string inputName, ReadOptions options, ItemNames names, IComparisonSink sink)
    {
        _sink = sink;
        _observer = sink as IObservationSink;
        InputName = SafeText.ForTerminal(inputName);
        Options = options;
        Names = names;
        Values = _observer?.Values ?? new RowValues();
        Notices = new ReadNotices(InputName, options.Notify);
        Ballots = new Ballots(this);
    }

    public string InputName { get; }

    public ReadOptions Options { get; set; }

    public ItemNames Names { get; }

    /// <summary>The optional columns of the current row.</summary>
    public RowValues Values { get; }

    public ReadNotices Notices { get; }

    public Ballots Ballots { get; }

    public ReadTally Tally { get; } = new();

    public BadRows BadRows { get; } = new();

    public MirrorBalance Mirror { get; } = new();

    public long Rows { get; set; }

    /// <summary>Rows that a stage did not keep.</summary>
    public long Filtered { get; set; }

    /// <summary>Rows that were read in bulk, as repeats of an earlier one.</summary>
    public long RepeatedRows { get; set; }

    /// <summary>Is told of each game and skip, while it is set.</summary>
    public RowEffect? Recording { get; set; }

    /// <summary>Where the reader is, such as "line 7".</summary>
    public Func<string>? Place { get; set; }

    /// <summary>Makes a layout give up the rows that it holds back.</summary>
    public Action? BeforeWait { get; set; }

    /// <summary>Whether any row's comparisons were held back, to be passed on after later rows.</summary>
    public bool HasHeldRows => _examplePlace is not null;

    public ReadReport Report =>
        new(Notices.Understood ?? $"{InputName}: empty", Rows, Tally.Ties, Tally.Skipped, Notices.Warnings)
        {
            Example = Notices.Example,
            Ignored = Notices.Ignored,
            BothBad = Tally.BothBad,
            Filtered = Filtered,
            RepeatedRows = RepeatedRows,
            IsGroupedByResult = _isGroupedByResult,
        };

    public static void CheckSetSize(int size)
    {
        if (size > Limits.SetSize)
            throw new BadRowException(
                $"a set has more than {Limits.SetSize:N0} items, which is the limit.",
                "Split it up."
            );
    }

    /// <param name="format">Such as "CSV".</param>
    /// <param name="layout">How its rows are read.</param>
    /// <param name="ignored">The columns that play no part, as a message names them.</param>
    public void Understood(string format, string layout, params string[] ignored) =>
        Notices.TellReading($"{format}; {layout}", ignored);

    /// <summary>Tells the user of a convention that was followed.</summary>
    public void Note(Phrase message, params Phrase[] remedies) => Notices.Note(new Fault(message, remedies));

    /// <summary>Warns, unless a few warnings of this kind have been given.</summary>
    public void Warn(string kind, Phrase cause, params Phrase[] remedies) =>
        Notices.Warn(kind, new Fault(cause, remedies), MostWarningsOfAKind);

    public void WarnOnce(string kind, Phrase cause, params Phrase[] remedies) =>
        Notices.Warn(kind, new Fault(cause, remedies), most: 1);

    /// <summary>Stops the read, or counts the row and goes on if the user asked for that.</summary>
    /// <param name="error">What is wrong with the row.</param>
    /// <param name="items">The names in it, if known.</param>
    public void Reject(BadRowException error, params string[] items)
    {
        var fault = error.Fault;
        if (!Options.SkipBadRows)
            throw Located(
                Options.PlainTextOnly ? fault : fault with { Remedies = [.. fault.Remedies, .. BadRows.WaysOn()] },
                error
            );
        var place = Place?.Invoke();
        Warn("bad row", $"skipped {place}: {fault.Cause}", fault.Remedies);
        BadRows.Add(fault with { Place = place }, items);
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
        _sink.Flush();
    }

    /// <summary>Passes on what was held to the end, and makes the checks that need every row.</summary>
    public void Finish()
    {
        Ballots.Finish();
        foreach (var stage in Options.Stages)
            stage.Finish(this);
        Mirror.Finish(this);
        if (!_isGroupedByResult)
            Tally.WarnOfSelfComparisons(this);
        BadRows.Tell(this);
        _sink.Flush();
    }

    /// <summary>
    /// The current row's optional columns, for a layout that holds the row back. Null if nobody wants them.
    /// </summary>
    public RowValues.Saved? Save() => _observer?.Values.Save();

    public void Restore(RowValues.Saved? saved) => saved?.CopyTo(Values);

    /// <summary>Called when a row is held back, since it may become the example that the user is shown.</summary>
    public void KeepPlace() => _examplePlace ??= Place?.Invoke();

    public void Skip(SkipReason reason, double count)
    {
        var whole = (long)Math.Ceiling(count);
        if (whole == 0)
            return;
        Recording?.Skip(reason, whole);
        Tally.Skip(reason, whole);
        _sink.Skip(whole);
    }

    /// <summary>A game in which the first took a share of the win: 1, 0, a half for a tie, or a fraction.</summary>
    public void Game(int first, int second, double share, double count, GameTraits traits = GameTraits.None)
    {
        if (first == second)
        {
            Skip(SkipReason.SelfComparison, count);
            return;
        }

        if (share is not (0 or 0.5 or 1) && !Options.AllowFractions)
            RequireFractions($"the outcome gives {SafeText.Quote(Names[first])} a fraction of a win, {share:0.######}");
        if (count == 0)
            return;
        var game = new Game(first, second, share, count, Values.IsNeutral ? traits | GameTraits.Neutral : traits);
        if (!_hasExample)
            TellExample(Examples.Of(game, Names));
        Recording?.Add(game, Values.AreFeaturesReversed);
        Pass(game);
    }

    /// <summary>Whether the sink would learn all that it wants of a game from <see cref="PassWins"/>.</summary>
    public bool IsSingleWin(in Game game) =>
        _sink is IWinsSink
        && game is { IsDecided: true, Count: 1 }
        && (_observer is null || game is { Traits: GameTraits.None, Share: 1 });

    /// <summary>Passes on a row for each win. Any with sides must have been added to <see cref="Mirror"/>.</summary>
    public void PassWins(ReadOnlySpan<Pair> wins)
    {
        Rows += wins.Length;
        ((IWinsSink)_sink).AddWins(wins);
    }

    /// <summary>Passes on a game that has been checked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pass(in Game game)
    {
        if (game.Share == 0.5)
            Tally.AddTie(game);
        if (game.HasSides)
            Mirror.Add(game);
        if (_observer is null)
            game.AddTo(_sink);
        else
            _observer.AddGame(game);
    }

    public void Choice(ReadOnlySpan<int> winnerFirst, double count)
    {
        if (winnerFirst.Length == 2)
        {
            Game(winnerFirst[0], winnerFirst[1], 1, count);
        }
        else if (IsSet(winnerFirst, count))
        {
            if (!_hasExample)
                TellExample(Examples.OfChoice(winnerFirst, count, Names));
            _sink.AddChoice(winnerFirst, count);
        }
    }

    /// <summary>A ranking whose <paramref name="places"/> never fall, and are equal for tied items.</summary>
    public void Ranking(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count)
    {
        if (bestFirst.Length == 2)
        {
            Game(bestFirst[0], bestFirst[1], places[0] == places[1] ? 0.5 : 1, count);
            return;
        }

        if (!IsSet(bestFirst, count))
            return;
        if (!_hasExample)
            TellExample(Examples.OfRanking(bestFirst, places, count, Names));
        if (TiedPlaces.Any(places))
        {
            TellOfTies(places);
            _sink.AddTiedRanking(bestFirst, places, count);
        }
        else
        {
            _sink.AddRanking(bestFirst, count);
        }
    }

    /// <summary>Asked when a ranking leaves items out.</summary>
    public bool UnrankedComeLast()
    {
        if (Options.UnrankedComeLast is { } chosen)
            return chosen;
        WarnOnce(
            "unranked",
            "items that a ranking leaves out, or gives no place, are taken as not shown.",
            $"If they were passed over, as on a ballot, or did not finish, use {ReadSetting.Unranked.To("last")}.",
            $"If they were not shown, {ReadSetting.Unranked.To("absent")} says so."
        );
        return false;
    }

    public void RequireFractions(string cause, params Phrase[] remedies)
    {
        if (!Options.AllowFractions)
            throw new BadInputException($"{cause}. {DatasetBuilder.WhyWholeComparisons}", remedies);
    }

    /// <summary>Notes that the layout lists comparisons by their results, so that their order is not random.</summary>
    /// <param name="layout">Such as "a win table".</param>
    public void GroupedByResult(string layout)
    {
        if (_isGroupedByResult)
            return;
        _isGroupedByResult = true;
        Options.OnGroupedByResult?.Invoke(layout);
    }

    /// <summary>Refuses a set that is too large, or has an item twice.</summary>
    public void CheckSet(ReadOnlySpan<int> members)
    {
        CheckSetSize(members.Length);
        var repeated = -1;
        foreach (var member in members)
        {
            if (!_distinct.Add(member))
                repeated = member;
        }

        // Clear() would cost as much as the largest set so far.
        foreach (var member in members)
            _distinct.Remove(member);
        if (repeated >= 0)
            throw new BadRowException(
                $"{SafeText.Quote(Names[repeated])} is in the same set twice.",
                "List each item once."
            );
    }

    private void TellExample(string comparison)
    {
        _hasExample = true;
        Notices.TellExample($"{_examplePlace ?? Place?.Invoke()}: {comparison}");
    }

    private void TellOfTies(ReadOnlySpan<int> places)
    {
        var beforeLast = places[..places.IndexOf(places[^1])];
        if (Options.UnrankedComeLast != true || TiedPlaces.Any(beforeLast))
        {
            WarnOnce(
                "tied ranks",
                "some rankings have tied places. A fit treats a shared place as a tie; sampling uses only the first "
                    + "choice of such a ranking, and none if first place is shared."
            );
        }
        else if (!_sawUnrankedTie)
        {
            _sawUnrankedTie = true;
            Note(
                "where several items share the last place, a fit uses the whole ranking, "
                    + "and sampling only its first choice"
            );
        }
    }

    private bool IsSet(ReadOnlySpan<int> members, double count)
    {
        if (members.Length < 2)
        {
            Skip(SkipReason.SingleItem, count);
            return false;
        }

        CheckSet(members);
        return count > 0;
    }
}
