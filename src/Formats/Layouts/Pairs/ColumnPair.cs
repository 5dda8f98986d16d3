namespace DistributedSampler.Formats.Layouts.Pairs;

/// <summary>The parts of two names that tell two sides apart, such as home and away.</summary>
internal sealed record Marks(string First, string Second)
{
    public static Marks None { get; } = new("", "");

    /// <summary>Reads a list such as "left/right a/b".</summary>
    public static Marks[] Parse(string list) =>
        Array.ConvertAll(list.Split(' '), pair => new Marks(pair.Split('/')[0], pair.Split('/')[1]));
}

/// <summary>Two columns that say the same thing, their <paramref name="Stem"/>, of two sides.</summary>
internal sealed record ColumnPair(int First, int Second, string Stem, Marks Marks)
{
    private const int LongestKey = 60;

    public int[] Both => [First, Second];

    /// <summary>Whether a third column goes on where these two end, as av3 does after av1 and av2.</summary>
    public bool HasThird { get; private init; }

    /// <summary>The stem of the columns that would hold the ids of these items.</summary>
    public string IdStem => Stem.Replace("name", "", StringComparison.Ordinal) + "id";

    public static ColumnPair Of(int first, int second) => new(first, second, "", Marks.None);

    /// <summary>Columns whose keys differ only by a pair of marks, in the order of the marks.</summary>
    public static List<ColumnPair> FindAll(Header header, Marks[] allMarks)
    {
        // A row of numbers is data, in which 1 and 2 mark nothing.
        bool MayBeMarked(int column) =>
            header.Keys[column].Length <= LongestKey
            && Numbers.Glance(header.Names[column]) is null
            && header.Keys[column].AsSpan().ContainsAnyExceptInRange('0', '9');
        string[] keys = [.. header.Columns.Where(MayBeMarked).Select(column => header.Keys[column])];
        var pairs = new List<ColumnPair>();
        foreach (var marks in allMarks)
        {
            foreach (var key in keys)
                AddPairs(header, key, marks, pairs);
        }

        return pairs;
    }

    public bool Mentions(string word) => Stem.Contains(word, StringComparison.Ordinal);

    public bool HasSameColumns(ColumnPair other) => First == other.First && Second == other.Second;

    /// <summary>Refuses the pair if either name stands for two columns.</summary>
    public ColumnPair Unique(Header header) =>
        this with
        {
            First = header.Unique(First),
            Second = header.Unique(Second),
        };

    private static void AddPairs(Header header, string key, Marks marks, List<ColumnPair> pairs)
    {
        var at = key.IndexOf(marks.First, StringComparison.Ordinal);
        for (; at >= 0; at = key.IndexOf(marks.First, at + 1, StringComparison.Ordinal))
        {
            var stem = key.Remove(at, marks.First.Length);
            if (header.First(stem.Insert(at, marks.Second)) is not { } second)
                continue;
            var hasThird = ThirdMark(marks) is { } third && header.First(stem.Insert(at, third)) is not null;
            var pair = new ColumnPair(header.First(key)!.Value, second, stem, marks) { HasThird = hasThird };
            if (!pairs.Contains(pair))
                pairs.Add(pair);
        }
    }

    private static string? ThirdMark(Marks marks) =>
        marks.First switch
        {
            "0" => "2",
            "1" => "3",
            "a" => "c",
            "first" => "third",
            _ => null,
        };
}
