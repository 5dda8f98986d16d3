using System.Text;

namespace DistributedSampler.Formats.Containers.Pgn;

/// <summary>The syntax of a tag pair, such as [White "Tal, Mikhail"].</summary>
internal static class PgnTag
{
    public static bool IsNamePart(int c) =>
        c is > 0 and < 128 && (char.IsAsciiLetterOrDigit((char)c) || c is '_' or '-');

    /// <summary>Reads the tag that a text starts with.</summary>
    /// <returns>Its length, or zero if it is malformed.</returns>
    public static int Read(ReadOnlySpan<char> text, out ReadOnlySpan<char> name, out string value)
    {
        value = "";
        var rest = text[1..].TrimStart();
        var nameLength = 0;
        while (nameLength < rest.Length && IsNamePart(rest[nameLength]))
            nameLength++;
        name = rest[..nameLength];
        rest = rest[nameLength..].TrimStart();
        if (name.IsEmpty || !rest.StartsWith('"'))
            return 0;

        // Many programs leave quotes and backslashes in a value unescaped, so only the bracket shows its end.
        rest = rest[1..];
        var lastClose = -1;
        for (var i = 0; i < rest.Length; i++)
        {
            var isEscaped = i > 0 && rest[i - 1] == '\\';
            if (rest[i] != '"' || !rest[(i + 1)..].TrimStart().StartsWith(']'))
                continue;
            lastClose = i;
            if (!isEscaped)
                break;
        }

        if (lastClose < 0)
            return 0;
        value = Unescape(rest[..lastClose]);
        var after = rest[(lastClose + 1)..].TrimStart()[1..];
        return text.Length - after.Length;
    }

    private static string Unescape(ReadOnlySpan<char> value)
    {
        if (!value.Contains('\\'))
            return value.ToString();
        var plain = new StringBuilder(value.Length);
        for (var i = 0; i < value.Length; i++)
        {
            if (value[i..] is ['\\', '\\' or '"', ..])
                i++;
            plain.Append(value[i]);
        }

        return plain.ToString();
    }
}
