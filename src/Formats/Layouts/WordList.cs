namespace DistributedSampler.Formats.Layouts;

/// <summary>Words in lower case, in order of preference, such as the keys by which a kind of column is known.</summary>
/// <param name="words">With a space between them.</param>
internal sealed class WordList(string words)
{
    public string[] All { get; } = words.Split(' ');

    public bool Has(string word) => Array.IndexOf(All, word) >= 0;

    /// <summary>Whether a cell is one of the words, in any letter case.</summary>
    public bool Matches(ReadOnlySpan<char> cell)
    {
        foreach (var word in All)
        {
            if (cell.Equals(word, StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return false;
    }

    /// <summary>Whether any of the words is a part of a key.</summary>
    public bool OccursIn(string key) => Array.Exists(All, word => key.Contains(word, StringComparison.Ordinal));
}
