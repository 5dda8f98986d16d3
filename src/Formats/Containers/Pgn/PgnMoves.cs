using System.Buffers;

namespace DistributedSampler.Formats.Containers.Pgn;

/// <summary>Passes over a game's moves, comments and variations, to the marker of its result or the next tag.</summary>
internal sealed class PgnMoves
{
    private static readonly SearchValues<char> Stops = SearchValues.Create("{;()[*-");
    private static readonly SearchValues<char> MarkerParts = SearchValues.Create("0123456789/½-");

    private int _variations;

    /// <summary>Whether a comment in braces is open.</summary>
    public bool IsInComment { get; private set; }

    /// <summary>Whether anything but comments has come since the game's tags.</summary>
    public bool HaveBegun { get; private set; }

    /// <summary>"1-0", "0-1", "1/2-1/2" or "*", once the moves have ended with it.</summary>
    public string? Result { get; private set; }

    /// <summary>The usual spelling of a finished game's result; null for any other text.</summary>
    public static string? FinishedResult(ReadOnlySpan<char> text) =>
        text switch
        {
            "1-0" => "1-0",
            "0-1" => "0-1",
            "1/2-1/2" or "½-½" => "1/2-1/2",
            _ => null,
        };

    public void Reset()
    {
        _variations = 0;
        IsInComment = false;
        HaveBegun = false;
        Result = null;
    }

    /// <summary>Reads some of the rest of a line, and returns how much: zero if a tag starts there.</summary>
    public int Read(ReadOnlySpan<char> rest)
    {
        if (IsInComment)
        {
            var close = rest.IndexOf('}');
            IsInComment = close < 0;
            return close < 0 ? rest.Length : close + 1;
        }

        var stop = rest.IndexOfAny(Stops);
        HaveBegun |= !(stop < 0 ? rest : rest[..stop]).IsWhiteSpace();
        if (stop < 0)
            return rest.Length;

        switch (rest[stop])
        {
            case '[':
                return stop;
            case ';':
                return rest.Length;
            case '{':
                IsInComment = true;
                break;
            case '(':
                _variations++;
                break;
            case ')':
                _variations = Math.Max(0, _variations - 1);
                break;
            case '*' when _variations == 0:
                Result = "*";
                break;
            case '-' when _variations == 0:
                return ReadMarker(rest, stop);
        }

        return stop + 1;
    }

    /// <summary>Most dashes are those of castling, which some write as 0-0.</summary>
    private int ReadMarker(ReadOnlySpan<char> rest, int dash)
    {
        var start = rest[..dash].LastIndexOfAnyExcept(MarkerParts) + 1;
        var length = rest[dash..].IndexOfAnyExcept(MarkerParts);
        var end = length < 0 ? rest.Length : dash + length;
        var endsMove = start > 0 && char.IsLetter(rest[start - 1]);
        Result = endsMove ? null : FinishedResult(rest[start..end]);
        return end;
    }
}
