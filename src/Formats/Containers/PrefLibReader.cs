using System.Globalization;
using System.Runtime.InteropServices;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Containers;

/// <summary>
/// PrefLib's orders (.soc, .soi, .toc and .toi), in the present form and in that before 2022, which has no # lines.
/// </summary>
internal sealed class PrefLibReader(TextInput text, ReadContext context)
{
    private const string NameKey = "ALTERNATIVE NAME ";
    private const int MostLinesSearched = 100;

    private readonly Dictionary<long, string> _names = [];
    private readonly Dictionary<long, int> _ids = [];
    private readonly List<int> _members = [];
    private readonly List<int> _places = [];
    private long _line;
    private long _votersStated;
    private double _voters;

    public static bool Recognizes(TextInput text)
    {
        var offset = 0;
        if (text.PeekPastSpace(ref offset) != '#')
            return StartsOldHeader(text, offset);

        for (var lines = 0; lines < MostLinesSearched && text.PeekPastSpace(ref offset) == '#'; lines++)
        {
            var length = text.PeekLine(offset);
            var comment = text.Pending.Span.Slice(offset + 1, length - 1).TrimStart();
            if (comment.StartsWith(NameKey, StringComparison.OrdinalIgnoreCase))
                return true;
            offset += length;
        }

        return false;
    }

    public void Read()
    {
        context.Place = () => $"line {_line}";
        var line = NextLine();
        var afterCount = line![0] == '#' ? ':' : ',';
        if (afterCount == ',')
            line = ReadOldHeader(line);
        for (; line is not null; line = NextLine())
        {
            try
            {
                if (line[0] == '#')
                    ReadMetadata(line);
                else
                    ReadOrder(line, afterCount);
            }
            catch (BadRowException error)
            {
                context.Reject(error);
            }
        }

        if (_votersStated > 0 && _votersStated != _voters)
            context.Warn(
                "voters",
                $"the header counts {_votersStated:N0} voters, and the orders {_voters:N0}.",
                "The file may be cut short."
            );
    }

    /// <summary>The old form starts with the number of alternatives, and then the first of them.</summary>
    private static bool StartsOldHeader(TextInput text, int offset)
    {
        var length = text.PeekLine(offset);
        if (!IsWhole(text.Pending.Span.Slice(offset, length), out var items) || items is <= 1 or >= Core.Limits.Items)
            return false;
        var nextLength = text.PeekLine(offset + length);
        return text.Pending.Span.Slice(offset + length, nextLength) is ['1', ',', _, ..];
    }

    private static bool IsWhole(ReadOnlySpan<char> digits, out long number) =>
        long.TryParse(digits.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out number);

    /// <summary>The next line that is not blank.</summary>
    private string? NextLine()
    {
        while (true)
        {
            _line++;
            var line = text.ReadLine()?.Trim();
            if (line != "")
                return line;
        }
    }

    private string? ReadOldHeader(string first)
    {
        for (var items = long.Parse(first, CultureInfo.InvariantCulture); items > 0; items--)
        {
            if (NextLine()?.Split(',', 2) is not [var number, var name])
                throw new BadInputException(
                    "the list of PrefLib alternatives ends early.",
                    "Give one line, such as 1,Name, for each."
                );
            AddName(number, name);
        }

        if (NextLine()?.Split(',') is not [var voters, _, _] || !IsWhole(voters, out _votersStated))
            throw new BadInputException(
                "the PrefLib alternatives are not followed by a line of three totals.",
                "Put it back."
            );
        return NextLine();
    }

    private void ReadMetadata(string line)
    {
        if (line[1..].Split(':', 2, StringSplitOptions.TrimEntries) is not [var key, var value])
            return;
        key = key.ToUpperInvariant();
        if (key.StartsWith(NameKey, StringComparison.Ordinal))
            AddName(key[NameKey.Length..], value);
        else if (key == "NUMBER VOTERS" && IsWhole(value, out var voters))
            _votersStated += voters;
        else if (key == "DATA TYPE" && value.ToLowerInvariant() is not ("soc" or "soi" or "toc" or "toi" or ""))
            throw new BadInputException(
                $"PrefLib's data type {SafeText.Quote(value)} holds no rankings.",
                "Use a .soc, .soi, .toc or .toi file."
            );
    }

    private void AddName(string number, string name)
    {
        if (!IsWhole(number, out var alternative))
            throw new BadInputException(
                $"{SafeText.Quote(number)} is not an alternative's number.",
                "Write it in digits."
            );
        if (_names.Count == Core.Limits.Items)
            throw new BadInputException(
                $"there are more than {Core.Limits.Items:N0} alternatives, which is the limit."
            );
        if (!_names.TryAdd(alternative, name) && _names[alternative] != name)
            throw new BadInputException(
                $"alternative {alternative} has two names.",
                "Give files with different alternatives as separate inputs."
            );
    }

    private void ReadOrder(ReadOnlySpan<char> line, char afterCount)
    {
        if (context.Rows++ == 0)
            context.Understood(
                text.Describe("PrefLib"),
                $"counted rankings of {SafeText.Counted(_names.Count, "item")}, the best first"
            );
        if (_ids.Count < _names.Count)
            NumberItems();
        var end = line.IndexOf(afterCount);
        if (end < 0 || !IsWhole(line[..end], out var count) || count > InputLimits.Count)
            throw new BadRowException(
                $"{SafeText.Quote(line)} does not start with a count from 0 to {InputLimits.Count:N0} "
                    + $"and '{afterCount}'.",
                $"Write an order as 5{afterCount} 2,1,{{3,4}}."
            );
        _voters += count;
        ReadPlaces(line[(end + 1)..].Trim());
        if (_members.Count < _ids.Count && context.UnrankedComeLast())
        {
            var last = _members.Count;
            _members.AddRange(_ids.Values.Except(_members).ToArray());
            _places.AddRange(Enumerable.Repeat(last, _members.Count - last));
        }

        context.Ranking(CollectionsMarshal.AsSpan(_members), CollectionsMarshal.AsSpan(_places), count);
    }

    private void NumberItems()
    {
        var taken = _ids.Values.ToHashSet();
        foreach (var (number, name) in _names)
        {
            if (_ids.ContainsKey(number))
                continue;
            var id = context.Names.GetOrAdd(string.IsNullOrWhiteSpace(name) ? $"{number}" : name);
            if (!taken.Add(id))
                throw new BadInputException(
                    $"two alternatives are called {SafeText.Quote(name.Trim())}.",
                    "Rename one."
                );
            _ids[number] = id;
        }
    }

    private int ItemOf(ReadOnlySpan<char> entry)
    {
        if (IsWhole(entry, out var number) && _ids.TryGetValue(number, out var id))
            return id;
        throw new BadRowException(
            $"{SafeText.Quote(entry)} is not the number of an alternative in the header.",
            "Correct it."
        );
    }

    private void ReadPlaces(ReadOnlySpan<char> order)
    {
        _members.Clear();
        _places.Clear();
        ReadContext.CheckSetSize(order.Count(',') + 1);
        int? sharedPlace = null;
        foreach (var range in order.Split(','))
        {
            var entry = order[range].Trim();
            if (entry is ['{', ..] && sharedPlace is null)
            {
                sharedPlace = _members.Count;
                entry = entry[1..];
            }

            var closes = entry is [.., '}'] && sharedPlace is not null;
            entry = closes ? entry[..^1] : entry;
            if (!entry.IsWhiteSpace())
            {
                _places.Add(sharedPlace ?? _members.Count);
                _members.Add(ItemOf(entry));
            }

            sharedPlace = closes ? null : sharedPlace;
        }

        if (sharedPlace is not null)
            throw new BadRowException("a brace is never closed.", "Write tied alternatives as {3,4}.");
    }
}
