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
    private readonly List<string> _warnings = [];
    private readonly HashSet<int> _distinct = [];
    private string? _understood;
    private double _ties;

    public string InputName { get; } = SafeText.ForTerminal(inputName);

    public ReadOptions Options { get; set; } = options;

    public ItemNames Names { get; } = names;

    public long Rows { get; set; }

    /// <summary>Where the reader is, such as "line 7".</summary>
    public Func<string>? Place { get; set; }

    /// <summary>Makes a layout give up the rows that it holds back.</summary>
    public Action? BeforeWait { get; set; }

    public ReadReport Report => new(_understood ?? $"{InputName}: empty", Rows, _ties, _skipped, _warnings);

    public void Understood(string format, string layout)
    {
        if (_understood is not null)
            return;
        _understood = $"{InputName}: {format}; {layout}";
        Options.Notify?.Invoke(new Fault(_understood));
    }

    /// <summary>Tells the user of a convention that was followed.</summary>
    public void Note(string message) => Options.Notify?.Invoke(new Fault(message) { Place = InputName });

    public void Warn(string kind, string message, int most = MostWarningsOfAKind)
    {
        var count = _warningsByKind[kind] = _warningsByKind.GetValueOrDefault(kind) + 1;
        if (count > most)
            return;
        _warnings.Add($"{InputName}: {message}");
        Options.Notify?.Invoke(new Fault(message) { Place = InputName, IsWarning = true });
    }

    /// <summary>Stops the read, or counts the row and goes on if the user asked for that.</summary>
    public void Reject(BadRowException error)
    {
        if (!Options.SkipBadRows)
            throw Located(error, Options.PlainTextOnly ? "" : " To go on past such rows, pass --skip-bad-rows.");
        Warn("bad row", $"skipped {Place?.Invoke()}: {error.Message}");
        Skip(SkipReason.BadRow, 1);
    }

    public InvalidInputException Located(Exception error, string advice = "") =>
        new($"{InputName}{(Place is null ? "" : ", " + Place())}: {error.Message}{advice}", error);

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

    /// <summary>A game in which <paramref name="first"/> took <paramref name="share"/> of the win: 1, 0, a half for a tie, or a fraction.</summary>
    public void Game(int first, int second, double share, double count)
    {
        if (share == 1 || first == second)
        {
            Pair(first, second, count);
        }
        else if (share == 0)
        {
            Pair(second, first, count);
        }
        else if (share != 0.5)
        {
            RequireFractions($"the outcome {share} is a fraction");
            Pair(first, second, share * count);
            Pair(second, first, (1 - share) * count);
        }
        else if (count > 0)
        {
            _ties += count;
            sink.AddTie(first, second, count);
        }
    }

    /// <summary>A game whose order of sides was set before its result, so that it can show a bias toward one of them.</summary>
    public void SidedGame(int first, int second, double share, double count)
    {
        Game(first, second, share, count);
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

            Warn(
                "tied ranks",
                "some rankings have tied places. A fit treats a shared place as a tie; sampling uses only the first choice of such a ranking, and none if first place is shared.",
                most: 1
            );
            sink.AddTiedRanking(bestFirst, places, count);
        }
    }

    /// <summary>Asked when a ranking leaves items out.</summary>
    public bool UnrankedComeLast()
    {
        if (Options.UnrankedComeLast is null)
            Warn(
                "unranked",
                "items that a ranking leaves out are taken as not shown (--unranked absent). If they were shown and passed over, as on a ballot, pass --unranked last.",
                most: 1
            );
        return Options.UnrankedComeLast == true;
    }

    public void RequireFractions(string cause, string remedy = "")
    {
        if (!Options.AllowFractions)
            throw new BadInputException($"{cause}. {DatasetBuilder.WhyWholeComparisons}{remedy}");
    }

    public static void CheckSetSize(int size)
    {
        if (size > Limits.SetSize)
            throw new BadRowException(
                $"a set has more than {Limits.SetSize:N0} items, which is the limit. Split it up."
            );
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
