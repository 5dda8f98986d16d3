using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Asking;

/// <summary>The items to put to a judge, each with a name of its own and perhaps a text to show.</summary>
internal sealed class ItemList
{
    public const int LongestText = 1_000_000;

    public const int AllTextsLength = 200_000_000;

    private readonly ItemNames _names = new();
    private readonly List<string?> _texts = [];
    private long _textsLength;

    public int Count => _names.Count;

    public IReadOnlyList<string> Names => _names.All;

    /// <summary>By id, with null for an item that has none.</summary>
    public IReadOnlyList<string?> Texts => _texts;

    public bool HasTexts { get; private set; }

    /// <summary>Null if no item has a text. Among items that have, one with none is shown by its name.</summary>
    public string? TextOf(int item) => HasTexts ? _texts[item] ?? _names[item] : null;

    /// <exception cref="BadInputException">The item cannot be added. The caller knows the place.</exception>
    public void Add(string name, string? text = null)
    {
        if (Count == Limits.AskItems)
            throw new BadInputException(
                $"there are more than {Limits.AskItems:N0} items, which is the limit.",
                "List fewer."
            );
        if (_names.TryGetId(name, out _))
            throw new BadInputException(
                $"{SafeText.Quote(name)} is listed twice.",
                "Remove one, or give each its own name."
            );
        if (name.Length > Limits.ItemNameLength)
        {
            throw new BadInputException(
                $"the name {SafeText.Quote(name)} is longer than {Limits.ItemNameLength:N0} characters.",
                "Give long items a short 'name' and a 'text', in CSV or JSON Lines."
            );
        }

        if (ItemNames.Normalize(name).Length == 0)
            throw new BadInputException("an item has no name.", "Fill it in.");
        CountText(name, text?.Length ?? 0);

        _names.GetOrAdd(name);
        _texts.Add(string.IsNullOrEmpty(text) ? null : text);
        HasTexts |= _texts[^1] is not null;
    }

    private void CountText(string name, int length)
    {
        if (length > LongestText)
            throw new BadInputException(
                $"the text of {SafeText.Quote(name)} is longer than {LongestText:N0} characters, which is the limit.",
                "Shorten it, or give the judge a path to read."
            );
        _textsLength += length;
        if (_textsLength > AllTextsLength)
            throw new BadInputException(
                $"the texts pass {AllTextsLength:N0} characters in all, which is the limit.",
                "Shorten them, or give the judge paths to read."
            );
    }
}
