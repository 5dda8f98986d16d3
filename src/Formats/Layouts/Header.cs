using System.Globalization;
using System.Text;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Layouts;

/// <summary>A row of column names. They are matched by their keys, so "Model A" and "model_a" are the same.</summary>
internal sealed class Header
{
    private readonly Dictionary<string, int> _columnOf = [];
    private readonly HashSet<string> _repeated = [];

    public Header(IReadOnlyList<string> names)
    {
        if (names.Skip(InputLimits.Columns).Any(name => name.Length > 0))
        {
            throw new BadInputException(
                $"there are more than {InputLimits.Columns:N0} columns, which is the limit.",
                "Give one comparison a row."
            );
        }

        Names = [.. names.Take(InputLimits.Columns)];
        Keys = Array.ConvertAll(Names, name => Key(name));
        for (var column = 0; column < Width; column++)
        {
            if (Keys[column].Length > 0 && !_columnOf.TryAdd(Keys[column], column))
                _repeated.Add(Keys[column]);
        }
    }

    public string[] Names { get; }

    public string[] Keys { get; }

    public int Width => Names.Length;

    /// <summary>The columns that have a name.</summary>
    public IEnumerable<int> Columns => Enumerable.Range(0, Width).Where(column => Names[column].Length > 0);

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

    /// <summary>The words of a name in lower case: "g1_bestModel" has g, 1, best and model.</summary>
    public string[] Words(int column)
    {
        var spaced = new StringBuilder();
        var previous = ' ';
        foreach (var c in Names[column])
        {
            if (char.IsDigit(c) != char.IsDigit(previous) || (char.IsUpper(c) && char.IsLower(previous)))
                spaced.Append(' ');
            spaced.Append(char.IsLetterOrDigit(c) ? char.ToLowerInvariant(c) : ' ');
            previous = c;
        }

        return spaced.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>A column as a message names it.</summary>
    public string Quote(int column)
    {
        if (column >= Width || Names[column].Length == 0)
            return $"#{column + 1}";
        return SafeText.Quote(Names[column]) + (IsRepeated(column) ? $" (#{column + 1})" : "");
    }

    public string QuoteSome(IEnumerable<int> columns, int most)
    {
        int[] all = [.. columns];
        var more = all.Length > most ? $" and {all.Length - most:N0} more" : "";
        return string.Join(", ", all.Take(most).Select(Quote)) + more;
    }

    /// <summary>The remedy for a name that no column has.</summary>
    public string Offer(string missing) =>
        $"{Spelling.Suggest(missing, Names)}The columns are {QuoteSome(Columns, 12)}.";

    /// <summary>
    /// Columns as a user would give them to a setting: by name where that is safe, or else by position.
    /// </summary>
    public string Spell(params IEnumerable<int> columns) => string.Join(',', columns.Select(SpellOne));

    public bool IsRepeated(int column) => _repeated.Contains(Keys[column]);

    /// <summary>The first column with this key.</summary>
    public int? First(string key) => _columnOf.TryGetValue(key, out var column) ? column : null;

    /// <summary>The column with the first of these keys that any column has. Two such columns are refused.</summary>
    public int? Find(params ReadOnlySpan<string> keys)
    {
        foreach (var key in keys)
        {
            if (First(key) is { } column)
                return Unique(column);
        }

        return null;
    }

    /// <summary>Every column with one of these keys, in the order of the keys.</summary>
    public List<int> FindAll(WordList keys)
    {
        var found = new List<int>();
        foreach (var key in keys.All)
        {
            if (_repeated.Contains(key))
                found.AddRange(Columns.Where(column => Keys[column] == key));
            else if (First(key) is { } column)
                found.Add(column);
        }

        return found;
    }

    /// <summary>Refuses a column whose name another has too.</summary>
    public int Unique(int column)
    {
        if (!IsRepeated(column))
            return column;
        var twins = Columns.Where(other => Keys[other] == Keys[column]);
        throw new BadInputException(
            $"two columns are called {SafeText.Quote(Names[column])}: {QuoteSome(twins, 2)}.",
            "Rename or delete one."
        );
    }

    /// <summary>The column that the user named, or gave by its position from 1, as in 3 or #3.</summary>
    public int? Named(string? name)
    {
        if (name is null)
            return null;
        var exact = Array.IndexOf(Names, name);
        if (exact >= 0 && !IsRowOfData(name))
            return exact;
        return Position(name) ?? Find(Key(name));
    }

    /// <summary>The columns that the user named, if all are there.</summary>
    public int[]? Named(IReadOnlyList<string>? names)
    {
        if (names is null)
            return null;
        var columns = new int[names.Count];
        for (var i = 0; i < columns.Length; i++)
        {
            if (Named(names[i]) is not { } column)
                return null;
            columns[i] = column;
        }

        return columns;
    }

    /// <summary>Whether the user gave this column by its position.</summary>
    public bool IsPosition(string name) => Position(name) is not null && (!Names.Contains(name) || IsRowOfData(name));

    private static bool IsDigits(ReadOnlySpan<char> text) => !text.IsEmpty && !text.ContainsAnyExceptInRange('0', '9');

    /// <summary>
    /// Whether a number stands in the header as a cell of data would, so that it is no name. Numbers that are names
    /// rise from left to right with no gap, as those that pandas gives do.
    /// </summary>
    private bool IsRowOfData(string name)
    {
        if (!IsDigits(name))
            return false;
        var numbers = Names.Where(cell => IsDigits(cell) && cell.Length < 9).Select(int.Parse).ToArray();
        return Position(name) is not null && numbers.Where((number, i) => number != numbers[0] + i).Any();
    }

    private int? Position(string name)
    {
        var digits = name.AsSpan(name.StartsWith('#') ? 1 : 0);
        var isNumber = int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var position);

        // A title above the header has a single cell, whatever empty ones follow it.
        return isNumber && position >= 1 && position <= Width && Columns.Skip(1).Any() ? position - 1 : null;
    }

    private string SpellOne(int column)
    {
        var name = Names[column];
        var isPlain =
            name is not ("" or ColumnChoices.None)
            && !name.AsSpan().ContainsAny(',', '"')
            && SafeText.ForTerminal(name) == name;
        if (isPlain && name.Length <= 40 && !IsRepeated(column) && Named(name) == column)
            return name;
        var position = $"{column + 1}";
        return Names.Contains(position) ? "#" + position : position;
    }
}
