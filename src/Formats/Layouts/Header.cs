using System.Text;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Layouts;

/// <summary>A row of column names. They are matched by their keys, so "Model A", "model_a" and "modelA" are all the same.</summary>
internal sealed class Header
{
    private const int Repeated = -2;
    private const int LongestPairedKey = 60;

    private readonly Dictionary<string, int> _columnOf = [];

    public Header(IReadOnlyList<string> names)
    {
        var width = names.Count;
        while (width > 0 && names[width - 1].Length == 0)
            width--;
        if (width > InputLimits.Columns)
            throw new BadInputException(
                $"there are more than {InputLimits.Columns:N0} columns, which is the limit. Give one comparison a row."
            );
        Names = new string[width];
        Keys = new string[width];
        for (var column = 0; column < width; column++)
        {
            Names[column] = names[column];
            Keys[column] = Key(names[column]);
            if (Keys[column].Length > 0 && !_columnOf.TryAdd(Keys[column], column))
                _columnOf[Keys[column]] = Repeated;
        }
    }

    public string[] Names { get; }

    public string[] Keys { get; }

    public int Width => Names.Length;

    /// <summary>The letters and digits of a name, in lower case.</summary>
    public static string Key(ReadOnlySpan<char> name)
    {
        var key = new StringBuilder(name.Length);
        foreach (var c in Ascii.IsValid(name) ? name : ItemNames.Normalize(name.ToString()))
        {
            if (char.IsLetterOrDigit(c))
                key.Append(char.ToLowerInvariant(c));
        }

        return key.ToString();
    }

    public string Quote(int column) => SafeText.Quote(Names[column]);

    /// <summary>The column with the first of these keys that any column has.</summary>
    public int? Find(params ReadOnlySpan<string> keys)
    {
        foreach (var key in keys)
        {
            if (_columnOf.TryGetValue(key, out var column))
                return column != Repeated
                    ? column
                    : throw new BadInputException(
                        $"two columns are called {Quote(Array.IndexOf(Keys, key))}. Rename or delete one."
                    );
        }

        return null;
    }

    /// <summary>The column that the user named, if any.</summary>
    public int? Named(string? name) =>
        name is null ? null
        : Array.IndexOf(Names, name) is >= 0 and var exact ? exact
        : Find(Key(name));

    /// <summary>The two columns that the user named, if any.</summary>
    public ColumnPair? Named(IReadOnlyList<string>? names) =>
        names is not null && Named(names[0]) is { } first && Named(names[1]) is { } second
            ? new ColumnPair(first, second, "", ("", ""))
            : null;

    /// <summary>Columns whose keys differ only by a pair of marks, as home_team and away_team do, in the order of the marks.</summary>
    public List<ColumnPair> Pairs((string First, string Second)[] marks)
    {
        var pairs = new List<ColumnPair>();
        foreach (var mark in marks)
        {
            // A row of numbers is data, in which 1 and 2 mark nothing.
            foreach (var key in Keys.Where(key => key.AsSpan().ContainsAnyExceptInRange('0', '9')))
            {
                for (
                    var at = 0;
                    key.Length <= LongestPairedKey && (at = key.IndexOf(mark.First, at, StringComparison.Ordinal)) >= 0;
                    at++
                )
                {
                    var stem = key.Remove(at, mark.First.Length);
                    if (_columnOf.TryGetValue(stem.Insert(at, mark.Second), out var second))
                        pairs.Add(new ColumnPair(_columnOf[key], second, stem, mark));
                }
            }
        }

        return pairs;
    }

    /// <summary>Refuses a pair from <see cref="Pairs"/> if either name stands for two columns.</summary>
    public static ColumnPair? Unique(ColumnPair? pair) =>
        pair is { First: Repeated } or { Second: Repeated }
            ? throw new BadInputException(
                $"a column with '{(pair.First == Repeated ? pair.Marks.First : pair.Marks.Second)}' in its name appears twice. Rename or delete one."
            )
            : pair;
}

/// <summary>Two columns that say the same thing, their <paramref name="Stem"/>, of two sides.</summary>
internal sealed record ColumnPair(int First, int Second, string Stem, (string First, string Second) Marks);
