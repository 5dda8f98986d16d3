using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Containers.Pgn;

/// <summary>Chess games in Portable Game Notation: a row for each game, and a column for each tag.</summary>
internal sealed class PgnRows : RowSource
{
    private const string Unfinished = "*";
    private const int White = 0;
    private const int Black = 1;
    private const int Result = 2;

    private readonly TextInput _text;
    private readonly ReadContext _context;
    private readonly PgnMoves _moves = new();
    private readonly List<string> _names = ["White", "Black", "Result"];
    private readonly List<string?> _cells = [null, null, null];
    private readonly Dictionary<string, int> _columnOf = new(StringComparer.OrdinalIgnoreCase);
    private int _namesGiven;
    private int? _firstTag;
    private bool _sawBlankLine;
    private Fault? _fault;
    private long _games;
    private long _gameLine = 1;
    private long _line;
    private int _lineLength;
    private int _position;
    private bool _isHeldBack;

    public PgnRows(TextInput text, ReadContext context)
    {
        _text = text;
        _context = context;
        foreach (var (column, name) in _names.Index())
            _columnOf.Add(name, column);
    }

    public override string Format => _text.Describe("PGN");

    public override string Place => $"line {_gameLine}, game {_games}";

    public override bool HasNamedCells => true;

    private bool HasTags => _firstTag is not null || _fault is not null;

    public static bool Recognizes(TextInput text)
    {
        // JSON opens with a brace too, but then goes on with a quote, and may never send a line break.
        var offset = 0;
        if (text.PeekPastSpace(ref offset) == '{')
        {
            offset++;
            if (text.PeekPastSpace(ref offset) is '"' or '}' or '/')
                return false;
        }

        offset = LeadingComments.Length(text, ["%", ";", "#"], "{", "}");
        if (text.PeekPastSpace(ref offset) != '[')
            return false;
        offset++;
        if (!PgnTag.IsNamePart(text.PeekPastSpace(ref offset)))
            return false;
        var length = text.PeekLine(offset);
        return PgnTag.Read($"[{text.Pending.Span.Slice(offset, length)}", out _, out _) > 0;
    }

    /// <summary>
    /// Settles what the standard does, unless the user has: WhiteElo is no score, PlyCount is no count, and a return
    /// game does not mirror the first.
    /// </summary>
    public static ReadOptions WithStandardColumns(ReadOptions options)
    {
        var columns = options.Columns;
        if (columns is { Count: null, Weight: null })
            columns = columns with { Count = ColumnChoices.None };
        if (columns is { Winner: null, Scores: null, Wins: null, Margin: null })
            columns = columns with
            {
                Sides = columns.Sides ?? ["White", "Black"],
                Outcome = columns.Outcome ?? "Result",
            };
        return options with { Columns = columns, MergesMirroredRows = options.MergesMirroredRows ?? false };
    }

    public override IEnumerable<string[]> HeaderCandidates()
    {
        _isHeldBack = ReadFirstGames();
        if (_isHeldBack)
            yield return [.. _names];
    }

    public override bool Read()
    {
        NewHeader = null;
        if (_isHeldBack)
        {
            _isHeldBack = false;
            return true;
        }

        if (!ReadGame())
            return false;
        if (_fault is not null)
            throw new BadRowException(_fault, null);
        SettleResult();

        Width = _names.Count;
        if (_namesGiven < _names.Count)
            NewHeader = [.. _names];
        _namesGiven = _names.Count;
        return true;
    }

    public override void Dispose() { }

    protected override ReadOnlySpan<char> Cell(int column) => _cells[column];

    /// <summary>A broken first game can be skipped like any other.</summary>
    private bool ReadFirstGames()
    {
        while (true)
        {
            try
            {
                return Read();
            }
            catch (BadRowException error)
            {
                _context.Reject(error);
            }
        }
    }

    /// <summary>Reads to the marker that ends the moves, or failing that to the next game's tags or the end.</summary>
    private bool ReadGame()
    {
        Clear();
        _games++;
        while (_position < _lineLength || NextLine())
        {
            var rest = _text.Pending.Span[_position.._lineLength];
            if (_position == 0 && _moves.IsInComment && rest.StartsWith("[Event \""))
            {
                SetFault("a comment in braces is never closed.", "Close it before the next game.");
                return true;
            }

            var length = _moves.Read(rest);
            if (length == 0 && !TryReadTag(rest, out length))
                return true;
            _position += length;

            if (_moves.Result is null)
                continue;
            if (!HasTags)
                SetFault("a game has moves but no tags.", "Give it White and Black tags.");
            return true;
        }

        if (_moves.IsInComment)
            SetFault("a comment in braces is never closed.", "Close it, or get a fresh copy if the file is cut short.");
        return HasTags;
    }

    private void Clear()
    {
        for (var column = 0; column < _cells.Count; column++)
            _cells[column] = null;
        _moves.Reset();
        _firstTag = null;
        _fault = null;
    }

    private bool NextLine()
    {
        var endedInReturn = _lineLength > 0 && _text.Pending.Span[_lineLength - 1] == '\r';
        _text.Consume(_lineLength);
        _lineLength = 0;
        _position = 0;
        if (endedInReturn)
            _text.SkipLineFeed();

        _line++;
        if (!HasTags)
            _gameLine = _line;
        _lineLength = _text.PeekLine();
        var line = _text.Pending.Span[.._lineLength];
        _sawBlankLine |= line.IsWhiteSpace();
        var isEscaped = line is ['%' or '#', ..] && !_moves.IsInComment;
        if (isEscaped)
            _position = _lineLength - 1;
        return _lineLength > 0;
    }

    /// <summary>False if the tag is the first of the next game, and is left for that.</summary>
    private bool TryReadTag(ReadOnlySpan<char> rest, out int length)
    {
        length = PgnTag.Read(rest, out var name, out var value);
        var startsLine = _text.Pending.Span[.._position].IsWhiteSpace();
        if (length == 0 && !startsLine)
        {
            length = 1;
            return true;
        }

        if (HasTags && _moves.HaveBegun)
            return false;
        if (!HasTags)
        {
            // Text between games is no part of either.
            _moves.Reset();
            _gameLine = _line;
        }

        if (length == 0)
        {
            SetFault($"{SafeText.Quote(rest.TrimEnd())} is not a tag.", "Write one as [White \"Name\"], on one line.");
            length = rest.Length;
            return true;
        }

        return TrySetTag(ColumnOf(name), value);
    }

    private bool TrySetTag(int column, string value)
    {
        if (_cells[column] is { } earlier)
        {
            // A file may hold tags alone, and then only a repeated tag shows where a game starts.
            var isComplete = _cells[White] is not null && _cells[Black] is not null && _cells[Result] is not null;
            if (_sawBlankLine || (isComplete && column == _firstTag))
                return false;
            if (column <= Result && earlier != value)
                SetFault($"the tag {_names[column]} appears twice.", "Keep one.");
        }

        _cells[column] ??= value;
        _firstTag ??= column;
        _sawBlankLine = false;
        return true;
    }

    private int ColumnOf(ReadOnlySpan<char> name)
    {
        if (_columnOf.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var column))
            return column;
        if (_names.Count == InputLimits.PgnTags)
            throw new BadInputException(
                $"the games have over {InputLimits.PgnTags:N0} kinds of tag, which is the limit."
            );
        _columnOf.Add(name.ToString(), _names.Count);
        _names.Add(name.ToString());
        _cells.Add(null);
        return _names.Count - 1;
    }

    private void SetFault(string cause, string remedy) => _fault ??= new Fault(cause, remedy);

    /// <summary>
    /// A game gives its result twice, in a tag and after its moves. Either will do, but they must agree.
    /// </summary>
    private void SettleResult()
    {
        var tag = _cells[Result]?.Trim() ?? "";
        var tagged = tag is "1/2" or "=" or "0.5-0.5" ? "1/2-1/2" : PgnMoves.FinishedResult(tag);
        var marked = PgnMoves.FinishedResult(_moves.Result);
        if (tagged is not null && marked is not null && tagged != marked)
            throw new BadRowException($"the Result tag says {tagged}, and the moves end in {marked}.", "Correct one.");

        var isForfeit = tag is "0-0" or "+/-" or "-/+" or "-/-" or "+--" or "--+" or "+-" or "-+";
        if (isForfeit || (tagged ?? marked) is null && tag is "" or "?" or Unfinished)
        {
            _cells[Result] = Unfinished;
            return;
        }

        _cells[Result] = tagged ?? marked ?? tag;
        foreach (var side in (ReadOnlySpan<int>)[White, Black])
        {
            if (_cells[side]?.Trim() is null or "" or "?")
                throw new BadRowException($"the game does not say who played {_names[side]}.", "Name the player.");
        }
    }
}
