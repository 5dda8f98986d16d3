using DistributedSampler.Core.Data;

namespace DistributedSampler.Formats.Layouts.Pairs;

/// <summary>What one spelling of an outcome means.</summary>
/// <param name="Share">The first side's share of the win, or <see cref="PairLayout.Unplayed"/>.</param>
/// <param name="Form">How it is written.</param>
/// <param name="Text">The spelling.</param>
internal sealed record Outcome(double Share, OutcomeForm Form, string Text)
{
    public GameTraits Traits { get; } = OutcomeWords.IsBothBad(Header.Key(Text)) ? GameTraits.BothBad : GameTraits.None;

    /// <summary>Whether it has been held against the spellings before it.</summary>
    public bool IsChecked { get; set; }
}

internal enum OutcomeForm
{
    /// <summary>A side, a tie, nothing, or a spelling that the user listed.</summary>
    Plain,

    Number,
    Score,

    /// <summary>A word such as "win", which does not say whose.</summary>
    OneSided,
}

/// <summary>Reads the ways of saying which of two sides won, other than by an item's name.</summary>
internal sealed class Outcomes
{
    private const int MostRemembered = 1_000;

    private readonly Dictionary<string, Outcome?>.AlternateLookup<ReadOnlySpan<char>> _known = SpanKeyed.New<Outcome?>(
        StringComparer.OrdinalIgnoreCase
    );

    private readonly Dictionary<double, double> _givenNumbers = [];
    private readonly OutcomeWords _words;
    private readonly bool _numbersAreMarks;
    private int _rememberedOutcomes;
    private int _rememberedOthers;

    public Outcomes(Table table, ColumnPair sides)
    {
        _words = new OutcomeWords(table.Header, sides);
        _numbersAreMarks = sides.Marks.First == "0";
        var given = table.Options.Outcomes ?? [];
        AreGiven = given.Count > 0;
        for (var i = 0; i < given.Count; i++)
        {
            var share = i < 2 ? 1 - i : Game.Tie;
            foreach (var spelling in given[i].Split('|', StringSplitOptions.TrimEntries).Append(given[i]))
                Give(spelling, share);
        }
    }

    /// <summary>Whether the user listed the spellings, in which case nothing else is an outcome.</summary>
    public bool AreGiven { get; }

    /// <summary>Null if this is no known spelling.</summary>
    public Outcome? Read(ReadOnlySpan<char> cell)
    {
        if (_known.TryGetValue(cell, out var outcome))
            return outcome;
        outcome = Interpret(cell.ToString());

        // Names must not crowd outcomes out.
        ref var remembered = ref outcome is null ? ref _rememberedOthers : ref _rememberedOutcomes;
        if (remembered < MostRemembered)
        {
            remembered++;
            _known[cell] = outcome;
        }

        return outcome;
    }

    /// <summary>Whether <see cref="Read"/> would give null. Asking changes nothing.</summary>
    public bool IsNone(ReadOnlySpan<char> cell) =>
        (_known.TryGetValue(cell, out var outcome) ? outcome : Interpret(cell.ToString())) is null;

    /// <summary>Whether <see cref="Read"/> would give the very outcome that it gave before.</summary>
    public bool Remembers(ReadOnlySpan<char> cell) => _known.TryGetValue(cell, out var outcome) && outcome is not null;

    private void Give(string spelling, double share)
    {
        if (spelling.Length == 0)
            return;
        _known.Dictionary[spelling] = new Outcome(share, OutcomeForm.Plain, spelling);
        if (Numbers.Glance(spelling) is { } number)
            _givenNumbers[number] = share;
    }

    private Outcome? Interpret(string cell)
    {
        if (Numbers.IsMissing(cell))
            return new Outcome(PairLayout.Unplayed, OutcomeForm.Plain, cell);
        var number = cell is "1/2" or "=" ? Game.Tie : Numbers.Glance(cell);
        if (AreGiven)
        {
            // A program that wrote 1.0 meant the 1 that the user listed.
            var isListed = _givenNumbers.TryGetValue(number ?? double.NaN, out var listed);
            return isListed ? new Outcome(listed, OutcomeForm.Plain, cell) : null;
        }

        if (number is not null)
            return FromNumber(number.Value, cell);
        if (Score.Parse(cell) is { } score)
            return new Outcome(score.Share, OutcomeForm.Score, cell);
        return FromWord(cell) ?? FromWordAndScore(cell);
    }

    private Outcome? FromNumber(double number, string cell)
    {
        if (_numbersAreMarks)
            return number is >= 0 and <= 1 ? new Outcome(1 - number, OutcomeForm.Plain, cell) : null;
        double? share = number switch
        {
            >= 0 and <= 1 => number,
            > 1 and <= 2 => 2 - number,
            -1 => 0,
            _ => null,
        };
        return share is null ? null : new Outcome(share.Value, OutcomeForm.Number, cell);
    }

    private Outcome? FromWord(string cell)
    {
        if (_words.Share(cell) is not { } share)
            return null;
        var isOneSided = OutcomeWords.IsOneSided(Header.Key(cell));
        return new Outcome(share, isOneSided ? OutcomeForm.OneSided : OutcomeForm.Plain, cell);
    }

    /// <summary>A cell such as "W 24-20", whose score may be the winner's first and is left aside.</summary>
    private Outcome? FromWordAndScore(string cell)
    {
        var parts = cell.Split([' ', ','], 2, StringSplitOptions.TrimEntries);
        return parts.Length == 2 && Score.Parse(parts[1]) is not null ? FromWord(parts[0]) : null;
    }
}
