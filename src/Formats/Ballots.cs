using System.Runtime.InteropServices;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats;

/// <summary>
/// Takes the rankings that list only the items that they rank. If the others are to come last, it must know them all:
/// from the user, or from the whole input, which it then holds to its end.
/// </summary>
internal sealed class Ballots(ReadContext context)
{
    private readonly HashSet<int> _items = [];
    private readonly List<Held> _held = [];
    private readonly List<int> _members = [];
    private readonly List<int> _places = [];
    private readonly HashSet<int> _ranked = [];
    private int[]? _all;
    private int _shortest = int.MaxValue;

    /// <summary>
    /// Whether the input gives unranked items a row of their own, so that one with no row was not shown.
    /// </summary>
    public bool MarksUnranked { get; set; }

    /// <param name="bestFirst">The ranked items.</param>
    /// <param name="places">Their places, equal for tied items.</param>
    /// <param name="count">How often the ranking was given.</param>
    /// <param name="isContest">Whether it is a race or a game, in which not everyone is expected to take part.</param>
    public void Add(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count, bool isContest = false)
    {
        var options = context.Options;
        if (options.UnrankedComeLast != true || bestFirst.IsEmpty || (MarksUnranked && options.Ballot is null))
        {
            context.Ranking(bestFirst, places, count);
            if (!isContest && !bestFirst.IsEmpty && options.UnrankedComeLast != false)
                Watch(bestFirst);
            return;
        }

        context.CheckSet(bestFirst);
        if (options.Ballot is { } ballot)
            PassOnBallot(bestFirst, places, count, ballot);
        else if (options.ReadsToEnd && !options.IsPartOfFeed)
            Hold(bestFirst, places, count);
        else
            PassIfComplete(bestFirst, places, count);
    }

    public void Finish()
    {
        int[] all = [.. _items.Order()];
        if (_held.Count > 0 && all.Length > Limits.SetSize)
            throw new BadInputException(
                $"with those that it leaves out, a ranking has over {Limits.SetSize:N0} items, which is the limit."
            );
        foreach (var held in _held)
        {
            context.Restore(held.Values);
            Pass(held.Members, held.Places, held.Count, all);
        }
    }

    private static BadInputException Unknown() =>
        new(
            "the items that a ranking leaves out cannot come last, since in a stream it is not known which those are.",
            $"List all the items with {ReadSetting.Ballot}.",
            "Or give the rankings as one file."
        );

    /// <summary>Warns at the first sign that a ranking leaves out items that another has.</summary>
    private void Watch(ReadOnlySpan<int> bestFirst)
    {
        if (_shortest < _items.Count)
            return;
        foreach (var item in bestFirst)
            _items.Add(item);
        _shortest = Math.Min(_shortest, bestFirst.Length);
        if (_shortest < _items.Count && context.UnrankedComeLast())
        {
            context.Warn(
                "no row",
                "some items have a row that gives them no place, "
                    + "so those with no row in a ranking are taken as not shown.",
                $"To put them last too, list all the items with {ReadSetting.Ballot}."
            );
        }
    }

    private void Hold(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count)
    {
        context.KeepPlace();
        foreach (var item in bestFirst)
            _items.Add(item);
        _held.Add(new Held(bestFirst.ToArray(), places.ToArray(), count, context.Save()));
    }

    private void PassOnBallot(
        ReadOnlySpan<int> bestFirst,
        ReadOnlySpan<int> places,
        double count,
        IReadOnlyList<string> ballot
    )
    {
        _all ??= [.. ballot.Select(name => context.Names.GetOrAdd(name)).Distinct().Order()];
        foreach (var item in bestFirst)
        {
            if (Array.BinarySearch(_all, item) < 0)
                throw new BadInputException(
                    $"{SafeText.Quote(context.Names[item])} is ranked, but {ReadSetting.Ballot} does not list it.",
                    "Add it there."
                );
        }

        Pass(bestFirst, places, count, _all);
    }

    /// <summary>
    /// A stream of rankings that all have the same items leaves none out. One part of a feed cannot show that.
    /// </summary>
    private void PassIfComplete(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count)
    {
        int[] items = [.. bestFirst.ToArray().Order()];
        _all ??= items;
        if (context.Options.IsPartOfFeed || !items.SequenceEqual(_all))
            throw Unknown();
        context.Ranking(bestFirst, places, count);
    }

    private void Pass(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count, int[] all)
    {
        _members.Clear();
        _members.AddRange(bestFirst);
        _places.Clear();
        _places.AddRange(places);
        _ranked.Clear();
        _ranked.UnionWith(_members);
        _members.AddRange(all.Where(item => !_ranked.Contains(item)));
        while (_places.Count < _members.Count)
            _places.Add(bestFirst.Length);
        context.Ranking(CollectionsMarshal.AsSpan(_members), CollectionsMarshal.AsSpan(_places), count);
    }

    private sealed record Held(int[] Members, int[] Places, double Count, RowValues.Saved? Values);
}
