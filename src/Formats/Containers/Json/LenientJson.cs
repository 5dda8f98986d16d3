using System.Buffers;

namespace DistributedSampler.Formats.Containers.Json;

/// <summary>
/// Overwrites what people put in JSON, though it is none, with JSON of the same length: Python's NaN and Infinity, and
/// lines that start with # or a Markdown fence. It runs only after a syntax error, so valid JSON pays nothing for it.
/// </summary>
internal static class LenientJson
{
    private static readonly SearchValues<byte> Starts = SearchValues.Create("\"/#`NI"u8);

    public enum Outcome
    {
        Unchanged,
        Changed,

        /// <summary>The bytes end in what may be the start of something to overwrite.</summary>
        NeedsMore,
    }

    /// <param name="bytes">They start outside any string or comment.</param>
    /// <param name="isFinal">Whether the input ends with them.</param>
    public static Outcome Mend(Span<byte> bytes, bool isFinal)
    {
        var outcome = Outcome.Unchanged;
        var position = 0;
        while (true)
        {
            var skipped = bytes[position..].IndexOfAny(Starts);
            if (skipped < 0)
                return outcome;
            position += skipped;

            var rest = bytes[position..];
            var startsLine = bytes[..position].TrimEnd(" \t\r"u8) is [] or [.., (byte)'\n'];
            var isCommentLine = startsLine && rest[0] is (byte)'#' or (byte)'`';
            var isUnfinished = isCommentLine
                ? !rest.Contains((byte)'\n')
                : IsProperStart(rest, "NaN"u8) || IsProperStart(rest, "Infinity"u8);
            if (isUnfinished && !isFinal)
                return outcome == Outcome.Changed ? outcome : Outcome.NeedsMore;

            var written = isCommentLine ? BlankLine(rest) : OverwriteNumber(bytes, position);
            if (written > 0)
                outcome = Outcome.Changed;
            position += written > 0 ? written : TokenLength(rest);
        }
    }

    private static bool IsProperStart(ReadOnlySpan<byte> rest, ReadOnlySpan<byte> word) =>
        rest.Length < word.Length && word.StartsWith(rest);

    private static int BlankLine(Span<byte> rest)
    {
        var length = LengthThrough(rest, "\n"u8);
        var line = rest[..length].TrimEnd((byte)'\n');
        line.Fill((byte)' ');
        return length;
    }

    /// <summary>NaN becomes an empty cell, and an infinity a word that no layout takes for a number.</summary>
    private static int OverwriteNumber(Span<byte> bytes, int position)
    {
        var rest = bytes[position..];
        if (rest.StartsWith("NaN"u8))
        {
            "\"\" "u8.CopyTo(rest);
            return "NaN".Length;
        }

        if (!rest.StartsWith("Infinity"u8))
            return 0;
        if (bytes[..position].EndsWith((byte)'-'))
            "\"-inf\"   "u8.CopyTo(bytes[(position - 1)..]);
        else
            "\"inf\"   "u8.CopyTo(rest);
        return "Infinity".Length;
    }

    /// <summary>The length of the string or comment that starts here, or else 1.</summary>
    private static int TokenLength(ReadOnlySpan<byte> rest)
    {
        if (rest.StartsWith("//"u8))
            return LengthThrough(rest, "\n"u8);
        if (rest.StartsWith("/*"u8))
            return 2 + LengthThrough(rest[2..], "*/"u8);
        return rest[0] == '"' ? StringLength(rest) : 1;
    }

    /// <summary>A line break ends a string too, so that one broken line does not turn the next inside out.</summary>
    private static int StringLength(ReadOnlySpan<byte> rest)
    {
        var position = 1;
        while (position < rest.Length)
        {
            var skipped = rest[position..].IndexOfAny((byte)'"', (byte)'\\', (byte)'\n');
            if (skipped < 0)
                break;
            position += skipped;
            if (rest[position] != '\\')
                return position + 1;
            position += rest[position..].StartsWith("\\\n"u8) ? 1 : 2;
        }

        return rest.Length;
    }

    private static int LengthThrough(ReadOnlySpan<byte> rest, ReadOnlySpan<byte> end)
    {
        var found = rest.IndexOf(end);
        return found < 0 ? rest.Length : found + end.Length;
    }
}
