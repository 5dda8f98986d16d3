using System.Runtime.CompilerServices;
using System.Text;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Core.Data;

/// <summary>
/// Item names and their ids, which are given in order of first appearance. Not safe for use by two threads.
/// </summary>
internal sealed class ItemNames
{
    private readonly List<string> _names = [];
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _ids = SpanKeyed.New<int>();
    private readonly Dictionary<string, string> _byFoldedName = new(StringComparer.OrdinalIgnoreCase);

    public ItemNames() { }

    public ItemNames(IEnumerable<string> names)
    {
        try
        {
            foreach (var name in names)
                GetOrAdd(name);
        }
        catch (BadRowException error)
        {
            throw new InvalidInputException($"In the list of items, {error.Message}", error);
        }
    }

    /// <summary>Raised with each new name.</summary>
    public event Action<string>? Added;

    /// <summary>Raised with the earlier and the new name when they differ only in case or spacing.</summary>
    public event Action<string, string>? LookalikeAdded;

    /// <summary>Other spellings, each with the name that it stands for. Both are in normal form.</summary>
    public IReadOnlyDictionary<string, string>? Aliases { get; set; }

    public int Count => _names.Count;

    public IReadOnlyList<string> All => _names;

    public string this[int id] => _names[id];

    /// <summary>Trims a name and puts it in Unicode normal form C.</summary>
    public static string Normalize(string name)
    {
        // A byte-order mark in mid-file is what joining two files leaves behind.
        var trimmed = name.Trim().Trim('\uFEFF', '\u200B').Trim();
        try
        {
            return Ascii.IsValid(trimmed) ? trimmed : trimmed.Normalize(NormalizationForm.FormC);
        }
        catch (ArgumentException)
        {
            // Noncharacters and lone surrogates have no normal form.
            return trimmed;
        }
    }

    public bool TryGetId(string name, out int id) => _ids.TryGetValue(Normalize(name), out id);

    /// <summary>The id that <see cref="GetOrAdd"/> would give, if it would add nothing.</summary>
    public int? Find(ReadOnlySpan<char> spelling) =>
        _ids.TryGetValue(spelling, out var id) || _ids.TryGetValue(NameOf(spelling), out id) ? id : null;

    /// <summary>The id of an item that the user named with <paramref name="setting"/>.</summary>
    public int Require(string name, Setting setting)
    {
        if (TryGetId(name, out var id))
            return id;
        var advice = $"{Spelling.Suggest(Normalize(name), _names)}The items are {SafeText.QuoteSome(_names)}.";
        throw new Fault($"{setting} names {SafeText.Quote(name)}, which is not among the items.", advice).ToException();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int GetOrAdd(ReadOnlySpan<char> name) => _ids.TryGetValue(name, out var id) ? id : Add(name);

    /// <summary>With its letter case ignored too, this is equal for names that look alike.</summary>
    private static string Folded(string name) =>
        string.Concat(name.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    private string NameOf(ReadOnlySpan<char> spelling)
    {
        var name = Normalize(spelling.ToString());
        return Aliases?.GetValueOrDefault(name) ?? name;
    }

    private int Add(ReadOnlySpan<char> spelling)
    {
        var name = NameOf(spelling);
        if (_ids.TryGetValue(name, out var id))
            return id;
        CheckNew(name);
        _ids.Dictionary.Add(name, Count);
        _names.Add(name);
        Added?.Invoke(name);
        var folded = Folded(name);
        if (!_byFoldedName.TryAdd(folded, name))
            LookalikeAdded?.Invoke(_byFoldedName[folded], name);
        return Count - 1;
    }

    private void CheckNew(string name)
    {
        if (name.Length == 0)
            throw new BadRowException("an item's name is empty.", "Fill it in.");
        if (name.Length > Limits.ItemNameLength)
        {
            throw new BadRowException(
                $"the name {SafeText.Quote(name)} has {name.Length:N0} characters, "
                    + $"and the limit is {Limits.ItemNameLength:N0}.",
                "Use shorter names."
            );
        }

        if (Count == Limits.Items)
        {
            throw new Fault(
                $"The input has more than {Limits.Items:N0} items, which is the limit.",
                "Check that the item columns hold names and not free text."
            ).ToException();
        }
    }
}
