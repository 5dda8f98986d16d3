using DistributedSampler.Core.Data;

namespace DistributedSampler.Formats.Layouts.Pairs;

/// <summary>What a word beside a winner and a loser says of their game.</summary>
internal enum Remark
{
    None,
    Tie,
    BothBad,
    NoResult,

    /// <summary>It speaks against the win without settling the matter, as a level score does.</summary>
    Contrary,
}

/// <summary>Reads cells such as "draw" or "no contest" among others such as "Dec 5-3".</summary>
internal sealed class Remarks
{
    private const int MostRemembered = 1_000;
    private const int LongestRemark = 30;

    private static readonly WordList Keys = new("result outcome method decision verdict resulttype wintype status");
    private static readonly WordList PlainTies = new("draw drawn tie tied");
    private static readonly WordList Losses = new("loss lost lose");

    private readonly Dictionary<string, Remark>.AlternateLookup<ReadOnlySpan<char>> _known = SpanKeyed.New<Remark>();

    /// <summary>The columns that are named for such words, or have one for a tie in the first rows.</summary>
    public static int[] FindColumns(Table table, IEnumerable<int> used)
    {
        var header = table.Header;
        bool IsScore(int column) =>
            header.Keys[column] == "score"
            && table.Sample.Column(column).Cells.TrueForAll(cell => Score.Parse(cell) is not null);
        bool ShowsTie(int column) =>
            !table.Sample.IsBulky(column)
            && !OutcomeColumns.IsForecast(header.Keys[column])
            && table.Sample.Any(row => PlainTies.Matches(row[column]))
            && IsAboutResult(table, column);
        return
        [
            .. header
                .Columns.Except(used)
                .Where(column => Keys.Has(header.Keys[column]) || IsScore(column) || ShowsTie(column)),
        ];
    }

    public Remark Read(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty || cell.Length > LongestRemark)
            return Remark.None;
        if (_known.TryGetValue(cell, out var remark))
            return remark;
        remark = Classify(cell);
        if (_known.Dictionary.Count < MostRemembered)
            _known[cell] = remark;
        return remark;
    }

    /// <summary>A tie may also be a thing to wear, or a round of a cup, so the column must speak of results.</summary>
    private static bool IsAboutResult(Table table, int column)
    {
        var names = new WordList("result outcome note comment remark type method decision score margin finish by how");
        var wins = new WordList("win won w decisive decided victory");
        return table.Header.Words(column).Any(word => names.Has(word.TrimEnd('s')))
            || table.Sample.Any(row => wins.Matches(row[column]));
    }

    private static Remark Classify(ReadOnlySpan<char> cell)
    {
        var key = Header.Key(cell);
        if (OutcomeWords.IsBothBad(key))
            return Remark.BothBad;
        if (OutcomeWords.IsTie(key) || cell is "=" or "½" or "0.5" or "1/2-1/2" or "½-½" or "0.5-0.5")
            return Remark.Tie;
        if (OutcomeWords.IsUnplayed(key))
            return Remark.NoResult;

        // As in "Draw (split)" or "Majority draw".
        var words = cell.ToString().Split([' ', '(', ')', '-', ',', '_'], StringSplitOptions.RemoveEmptyEntries);
        if (words.Any(word => word.Equals("draw", StringComparison.OrdinalIgnoreCase)))
            return Remark.Tie;
        var isLevel = Score.Parse(cell) is { Share: 0.5 };
        return isLevel || Losses.Has(key) ? Remark.Contrary : Remark.None;
    }
}
