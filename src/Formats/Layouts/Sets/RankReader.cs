using System.Runtime.InteropServices;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.Sets;

/// <summary>Reads ranks or scores, and puts the items that have them in order.</summary>
internal sealed class RankReader(Table table, RankStyle style)
{
    /// <summary>The item was there, and got no place.</summary>
    public const double Unranked = double.PositiveInfinity;

    private static readonly WordList NonFinishers = new(
        "dnf dsq dq ret retired r nc dnq disqualified disq wd withdrawn cut mc pu f ur bd otl lap lapped out "
            + "unranked notranked nr unplaced didnotfinish d e w n"
    );

    private static readonly WordList NonStarters = new("dns didnotstart scratched scr dnp absent notshown");
    private static readonly WordList Endings = new("st nd rd th");

    private readonly List<int> _items = [];
    private readonly List<int> _places = [];
    private bool _sawNonFinisher;

    public ReadOnlySpan<int> Items => CollectionsMarshal.AsSpan(_items);

    public ReadOnlySpan<int> Places => CollectionsMarshal.AsSpan(_places);

    /// <summary>A number, or a place such as 2nd, T3 or "1st choice", for a look at a column.</summary>
    public static double? Glance(ReadOnlySpan<char> cell) => Numbers.Glance(cell) ?? Ordinal(cell);

    /// <summary>Whether a cell says that its item has no place.</summary>
    public static bool IsNoPlace(ReadOnlySpan<char> cell)
    {
        var key = MarkOf(cell);
        return Numbers.IsMissing(cell) || NonFinishers.Has(key) || NonStarters.Has(key);
    }

    /// <summary>
    /// A value that is lower for a better item; <see cref="Unranked"/>; or null if the item took no part.
    /// </summary>
    public double? Read(Row row, int column)
    {
        var cell = row[column];
        if (Numbers.IsMissing(cell) || table.Options.MeansMissing(cell))
            return Unranked;
        if (table.Numbers.TryParse(cell, out var number))
            return number == style.Unranked ? Unranked : Signed(number);
        if ((Ordinal(cell) ?? Seconds(cell)) is { } value)
            return Signed(value);
        var key = MarkOf(cell);
        if (NonStarters.Has(key))
            return null;
        if (NonFinishers.Has(key))
            return NonFinisher(cell);
        throw table.Bad(
            row,
            column,
            "is not a number.",
            "Write one in digits.",
            $"If it means that the item got no place, use {table.Options.AlsoMissing(cell.ToString())}."
        );
    }

    /// <summary>
    /// Sorts a set into <see cref="Items"/> and <see cref="Places"/>. False if none of it has a place.
    /// </summary>
    public bool Order(Span<RankedItem> set)
    {
        set.Sort(RankedItem.Compare);
        _items.Clear();
        _places.Clear();
        if (set.IsEmpty || set[0].Value == Unranked)
            return false;
        for (var i = 0; i < set.Length; i++)
        {
            if (set[i].Value == Unranked && !table.Context.UnrankedComeLast())
                break;
            var isTied = i > 0 && set[i].Value == set[i - 1].Value;
            _items.Add(set[i].Item);
            _places.Add(isTied ? _places[^1] : i);
        }

        return true;
    }

    /// <summary>A mark without its reason, as in "DNF (engine)".</summary>
    private static string MarkOf(ReadOnlySpan<char> cell)
    {
        var reason = cell.IndexOf('(');
        return Header.Key(reason > 0 ? cell[..reason] : cell);
    }

    private static double? Ordinal(ReadOnlySpan<char> cell)
    {
        var words = cell.ToString().ToLowerInvariant().Split(' ');
        if (words is [var word, "choice" or "preference" or "place"] && NumberedColumns.Ordinals.Has(word))
            return Array.IndexOf(NumberedColumns.Ordinals.All, word) + 1;

        var isShared = cell is ['T' or '=', ..] or [.., '='];
        var text = cell.Trim("T=#");
        var digits = text.IndexOfAnyExceptInRange('0', '9');
        if (digits < 0)
            return isShared || cell is ['#', ..] ? Numbers.Glance(text) : null;
        var rest = text[digits..];
        var isOrdinal = rest.Length >= 2 && Endings.Matches(rest[..2]);

        // Survey forms explain the ends of a scale, as in "1 (best)".
        return isOrdinal || rest is [' ', '(' or '-' or '=', ..] ? Numbers.Glance(text[..digits]) : null;
    }

    /// <summary>A time such as 1:02:03.5.</summary>
    private static double? Seconds(ReadOnlySpan<char> cell)
    {
        if (cell.Count(':') is not (1 or 2) || !char.IsAsciiDigit(cell[0]))
            return null;
        double? seconds = 0;
        foreach (var part in cell.Split(':'))
            seconds = (60 * seconds) + Numbers.Glance(cell[part]);
        return seconds;
    }

    private double Signed(double value) => style.HighestIsBest ? -value : value;

    private double NonFinisher(ReadOnlySpan<char> cell)
    {
        if (!_sawNonFinisher)
            table.Context.Note($"a mark such as {SafeText.Quote(cell)} is read as no place in the ranking");
        _sawNonFinisher = true;
        return Unranked;
    }
}

/// <summary>An item in a set, with what its row says of it.</summary>
internal readonly record struct RankedItem(int Item, double Value)
{
    public static int Compare(RankedItem a, RankedItem b) =>
        a.Value == b.Value ? a.Item.CompareTo(b.Item) : a.Value.CompareTo(b.Value);
}
