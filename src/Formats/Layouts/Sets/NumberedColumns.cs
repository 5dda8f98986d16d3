namespace DistributedSampler.Formats.Layouts.Sets;

/// <summary>
/// Columns whose names differ only by a number, a letter or an ordinal, as system1Id and system2Id do.
/// </summary>
/// <param name="Stem">The other words of their names.</param>
/// <param name="Columns">In the order of their numbers, which have no gap.</param>
/// <param name="AreOrdinal">Whether they are numbered as 1st or first.</param>
internal sealed record NumberedColumns(string[] Stem, int[] Columns, bool AreOrdinal)
{
    public static readonly WordList Ordinals = new("first second third fourth fifth sixth seventh eighth ninth tenth");

    private static readonly WordList Endings = new("st nd rd th");

    public static List<NumberedColumns> FindAll(Header header)
    {
        var groups = header.Columns.SelectMany(column => Readings(header, column)).GroupBy(reading => reading.Group);
        var found = new List<NumberedColumns>();
        foreach (var group in groups)
        {
            var members = group.OrderBy(member => member.Number).ToList();
            var start = members[0].Number;
            var hasGap = members.Where((member, i) => member.Number != start + i).Any();
            if (members.Count > 1 && start <= 1 && !hasGap)
                found.Add(
                    new NumberedColumns(members[0].Stem, [.. members.Select(m => m.Column)], members[0].IsOrdinal)
                );
        }

        return found;
    }

    public bool Mentions(WordList words) => Stem.Any(words.Has);

    /// <summary>Each way to take one word of a name as its number.</summary>
    private static IEnumerable<Member> Readings(Header header, int column)
    {
        // A closing number in brackets, as in "Choice 1 (45)", is a code of the form that made the file.
        var words = header.Words(column);
        if (header.Names[column].EndsWith(')') && words.Count(word => char.IsDigit(word[0])) > 1)
            words = words[..^1];
        for (var at = 0; at < words.Length; at++)
        {
            var word = words[at];
            var hasEnding = at + 1 < words.Length && Endings.Has(words[at + 1]);
            string[] stem = [.. words[..at], .. words[(at + (hasEnding ? 2 : 1))..]];
            if (word.Length < 6 && int.TryParse(word, out var number))
                yield return new Member(column, number, stem, hasEnding, "digits");
            else if (Ordinals.Has(word))
                yield return new Member(column, Array.IndexOf(Ordinals.All, word) + 1, stem, true, "words");
            else if (word is [>= 'a' and <= 'z'])
                yield return new Member(column, word[0] - 'a' + 1, stem, false, "letters");
        }
    }

    private sealed record Member(int Column, int Number, string[] Stem, bool IsOrdinal, string Numbering)
    {
        public string Group => $"{Numbering} {string.Join(' ', Stem)}";
    }
}
